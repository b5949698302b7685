"""Single sign-on and the second factor, with a real provider."""

import re

import pytest
from playwright.sync_api import expect

from tests.accounts.provider import running
from tests.accounts.steps import PASSWORD, app_code
from tests.browser.steps import follow, press

pytestmark = pytest.mark.starts_from("migrated")


def at_provider(page, subject):
    page.get_by_placeholder("sub", exact=True).fill(subject)
    press(page, "Authorize")


def enter_code(page, code):
    page.get_by_label("Code").fill(code)
    press(page, "Log in")


def sees(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def test_staff_sign_in_by_the_provider_and_a_second_factor(installation, new_page):
    def visitor():
        page = new_page()
        # The provider's page names a stylesheet on the internet.
        page.route(re.compile(r"^https://"), lambda route: route.abort())
        page.goto("/admin/security/")
        return page

    def by_provider(subject):
        page = visitor()
        follow(page, "Log in with Northfield ID")
        at_provider(page, subject)
        return page

    installation.python(
        f"User.objects.create_superuser('keeper', 'keeper@example.com', {PASSWORD!r})"
    )
    with running() as provider:
        provider.knows("s-1", email="keeper@example.com", email_verified=True, groups=["it"])
        provider.knows("s-2", preferred_username="clerk", groups=["rates"])
        provider.knows("s-3", preferred_username="visitor", groups=["gym"])
        installation.env |= provider.environment(installation.url)
        installation.web()

        sees(by_provider("s-3"), "None of your groups has a role")
        clerk = by_provider("s-2")
        sees(clerk, "decide your roles: Preparer.")

        # The same address is not enough: the login's owner links it.
        keeper = by_provider("s-1")
        sees(keeper, "already has a login with your username or email address")
        follow(keeper, "Back to the login page")
        keeper.get_by_label("Username").fill("keeper")
        keeper.locator("[name=password]").fill(PASSWORD)
        keeper.get_by_role("button", name="Log in").click()
        keeper.locator("#nav-sidebar").get_by_text("keeper", exact=True).click()
        follow(keeper, "Sign-in and security")
        follow(keeper, "Link to Northfield ID…")
        keeper.locator("[name=password]").fill(PASSWORD)
        press(keeper, "Continue")
        at_provider(keeper, "s-1")
        sees(keeper, "decide your roles: Administrator.")

        keeper.goto("/admin/core/preferences/")
        keeper.get_by_label("Require two-factor sign-in").check()
        press(keeper, "Save")
        sees(keeper, "Two-factor sign-in is now required")
        clerk.reload()
        sees(clerk, "Two-factor sign-in is now required")

        keeper = by_provider("s-1")
        expect(keeper.get_by_role("img", name="QR code").locator("svg")).to_be_visible()
        key = keeper.locator(".key").inner_text()
        keeper.get_by_label("Code from the app").fill(app_code(key))
        press(keeper, "Use this app")
        expect(keeper.locator(".codes li")).to_have_count(10)
        codes = keeper.locator(".codes li").all_inner_texts()
        follow(keeper, "I have saved them")
        sees(keeper, "It is on, and is required here")

        keeper = by_provider("s-1")
        enter_code(keeper, "12345")
        sees(keeper, "That code is wrong")
        enter_code(keeper, codes[0])
        sees(keeper, "Recovery codes left: 9.")

    follow(clerk, "Log in with Northfield ID")
    sees(clerk, "Single sign-on is unavailable")
