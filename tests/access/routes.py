"""Who may use each route, by GET and by POST. A route that is not here fails the walk."""

from dataclasses import dataclass, field

NOBODY = frozenset()
ADMINISTRATOR = frozenset({"Administrator"})
PREPARER = ADMINISTRATOR | {"Preparer"}
REVIEWER = ADMINISTRATOR | {"Reviewer"}
READERS = PREPARER | REVIEWER | {"Read-only"}
STAFF = READERS | {"no role"}
EVERYONE = STAFF | {"the public"}


@dataclass(frozen=True)
class Rule:
    get: frozenset
    post: frozenset = NOBODY
    arguments: dict = field(default_factory=dict)  # where the usual ones will not do
    data: dict = field(default_factory=dict)


def each(namespace, names, *rule, **more):
    return {f"{namespace}{name}": [Rule(*rule, **more)] for name in names.split()}


FILED = {"docket": "N-2", "number": 2}
ROUTES = {
    **each("portal:", "home feed areas rates calculator book history", EVERYONE),
    **each("portal:", "filing revision changes section figure document", EVERYONE, arguments=FILED),
    "portal:what_if": [Rule(EVERYONE, EVERYONE, FILED)],
    "portal:feed": [Rule(EVERYONE, EVERYONE)],
    "portal:approved_document": [
        Rule(EVERYONE, arguments=FILED | {"name": "approved-customer-notice.pdf"})
    ],
    **each("api:", "areas rates history orders filings feed schema docs", EVERYONE),
    "api:filing": [Rule(EVERYONE, arguments=FILED)],
    "api:bill": [Rule(NOBODY, EVERYONE)],
    **each("api:", "determinants ledger recompute", NOBODY, PREPARER),
    "api:job": [Rule(READERS)],
    **each("", "admin_password_reset password_reset_confirm", EVERYONE, EVERYONE),
    "password_reset_done": [Rule(EVERYONE)],
    **each("accounts:", "sso sso_callback", EVERYONE),
    # Only for someone who has just passed the first factor, as tests/accounts shows.
    **each("accounts:", "code first_authenticator", NOBODY),
    "accounts:security": [Rule(STAFF)],
    **each("accounts:", "authenticator recovery_codes turn_off link", STAFF, STAFF),
    **each("accounts:", "reset_factor unlink", ADMINISTRATOR, ADMINISTRATOR),
    "workbench:home": [Rule(STAFF)],
    **each(
        "workbench:",
        "filing inputs checks results section documents progress document figure history next_task",
        READERS,
    ),
    **each(
        "workbench:",
        "source work statement journal statement_figure recovery recovery_figure",
        READERS,
    ),
    "workbench:changes": [Rule(READERS, arguments=FILED)],
    "workbench:rebill_file": [Rule(READERS, arguments={"name": "accounts.csv"})],
    **each("workbench:", "recompute render submit undo task", NOBODY, PREPARER),
    **each(
        "workbench:",
        "add_passage passage labels term file next copy_study new_area close reverse",
        PREPARER,
        PREPARER,
    ),
    **each(
        "workbench:",
        "filing_grid order_grid determinants_grid profile_grid area_grid extracts gas_setup",
        READERS,
        PREPARER,
    ),
    **each("workbench:", "review approve", REVIEWER, REVIEWER),
    **each("workbench:", "rate_order correct", PREPARER | REVIEWER, PREPARER | REVIEWER),
    **each("workbench:", "rework in_force write_off", PREPARER, PREPARER),
    **each("workbench:", "reconciliation reconciliation_file", READERS),
    "workbench:preview": [Rule(NOBODY, READERS)],
    "workbench:study_grid": [Rule(READERS, PREPARER, {"table": "costs"})],
    "workbench:new_grid": [Rule(PREPARER, PREPARER, {"kind": "determinants"})],
    "workbench:decision": [Rule(READERS, PREPARER)],
    "workbench:confirm_inputs": [Rule(NOBODY, PREPARER)],
    **{
        f"workbench:{name}": [
            Rule(READERS, REVIEWER, data={"action": "consent"}),
            Rule(READERS, PREPARER | REVIEWER, data={"action": "decline"}),
        ]
        for name in ("correction", "consent")
    },
    "workbench:area": [Rule(READERS, READERS), Rule(READERS, PREPARER, {"area": "fresh"})],
    "workbench:scenarios": [Rule(READERS, PREPARER, data={"title": "Mine"})],
    "workbench:step": [
        Rule(PREPARER, PREPARER, {"name": name})
        for name in ("amend", "abandon", "withdraw", "adopt")
    ],
    "workbench:rebill": [Rule(READERS, PREPARER, data={"action": a}) for a in ("start", "attach")],
    "workbench:extract": [
        Rule(READERS, PREPARER, data={"action": action, "name": "mine", "on": "2030-06-01"})
        for action in ("read", "save", "remove")
    ],
    **each("exchange:", "files folder table", READERS),
    "exchange:upload_table": [Rule(PREPARER, PREPARER)],
    "exchange:upload_folder": [Rule(ADMINISTRATOR, ADMINISTRATOR)],
    "admin:login": [Rule(EVERYONE, EVERYONE)],
    "admin:logout": [Rule(NOBODY, STAFF)],
    **each("admin:", "password_change search", STAFF, STAFF),
    **each("admin:", "index password_change_done jsi18n", STAFF),
    "admin:app_list": [Rule(READERS, READERS)],
    "admin:auth_user_password_change": [Rule(ADMINISTRATOR, ADMINISTRATOR)],
    **each("admin:", "autocomplete view_on_site", NOBODY),  # nothing uses them
}

# For the admin's own pages of each model: who may read, add, change and delete.
_CASEWORK = READERS, PREPARER, PREPARER, PREPARER
MODELS = {
    **dict.fromkeys(["auth_group", "core_apitoken"], (ADMINISTRATOR,) * 4),
    "auth_user": (ADMINISTRATOR, ADMINISTRATOR, ADMINISTRATOR, NOBODY),
    "core_preferences": (ADMINISTRATOR, NOBODY, ADMINISTRATOR, NOBODY),
    "core_job": (READERS, NOBODY, NOBODY, NOBODY),
    **{
        f"{app}_{model}": _CASEWORK
        for app, models in {
            "tariffs": "area rateclass order",
            "determinants": "determinantset profile study",
            "deferrals": "account ledgerentry recovery interestrate purchase throughput",
            "filings": "filing pricecap sharedtax earnings incrementalcapital zfactor gassupply "
            "costofservice rider billcomparison printedfigure attachment",
        }.items()
        for model in models.split()
    },
}
for model, (read, add, change, delete) in MODELS.items():
    ROUTES |= {
        **each(f"admin:{model}_", "changelist history", read, read),
        f"admin:{model}_simple_history": [Rule(read)],
        f"admin:{model}_add": [Rule(add, add)],
        f"admin:{model}_change": [Rule(read, change)],
        f"admin:{model}_delete": [Rule(delete, delete, data={"post": "yes"})],
    }
