import hashlib
import json

ROUTES = (
    "areas/",
    "areas/northfield/orders/",
    "areas/northfield/rates/?on=2031-06-01&class=R",
    "areas/northfield/history/?class=R&code=delivery_1",
    "filings/",
)


def answers(installation):
    """What the API says, and the hash of each document that it lists."""
    web = installation.web()
    said = {route: installation.api(route) for route in ROUTES}
    for document in said["filings/"]["results"][0]["documents"]:
        assert hashlib.sha256(installation.get(document["url"])).hexdigest() == document["sha256"]
    installation.kill(web)
    return json.loads(json.dumps(said).replace(installation.url, ""))


def within(old, new):
    """`new` cut down to the keys that `old` has, since a later version may add others."""
    if isinstance(old, dict):
        return {key: within(value, new[key]) for key, value in old.items()}
    if isinstance(old, list):
        return [within(*pair) for pair in zip(old, new, strict=True)]
    return new
