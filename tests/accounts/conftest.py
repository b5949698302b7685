import pytest
from django.contrib.auth.models import Group, User

from tests.accounts.steps import PASSWORD


@pytest.fixture
def analyst(db):
    user = User.objects.create_user("analyst", "analyst@example.com", PASSWORD, is_staff=True)
    user.groups.add(Group.objects.get(name="Read-only"))
    return user
