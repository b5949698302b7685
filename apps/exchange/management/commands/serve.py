import os
import secrets
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connections, transaction

from apps.core.models import Preferences
from apps.exchange.bundled import sample_folders
from apps.exchange.loading import load
from apps.exchange.management.base import DjangoCommand
from apps.exchange.operations import supervisor
from apps.exchange.operations.database import pending_migrations
from apps.filings.models import Filing
from apps.filings.services.runs import request_recompute
from apps.folders.reader import open_folder
from apps.tariffs.models import Area

HOST = "127.0.0.1"
LOGIN = "admin"


class Command(DjangoCommand):
    help = "Set up what is missing, then run the web server and the workers until Ctrl-C."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=os.environ.get("PORT") or 8000)
        parser.add_argument("--no-samples", action="store_true", help="start a new database empty")

    def handle(self, *args: Any, **options: Any) -> None:
        port = options["port"]
        supervisor.require_free(HOST, port)
        if pending_migrations():
            self._say("Preparing the database...")
        call_command("migrate", verbosity=0)
        if not User.objects.exists():
            self._first_run(samples=not (options["no_samples"] or settings.PRODUCTION))
        connections.close_all()

        python = sys.executable, "-m"
        worker = *python, "celery", "--quiet", "--app=config.celery", "worker"
        supervisor.run(
            {
                "web server": [
                    *(*python, "gunicorn", "--config=python:config.gunicorn"),
                    f"--bind={HOST}:{port}",
                ],
                "worker": [*worker, "--beat", "--concurrency=2", "--exclude-queues=figures"],
                "worker for figures": [*worker, "--concurrency=1", "--queues=figures"],
            },
            health_url=f"http://{HOST}:{port}/healthz",
            when_ready=lambda: self._say(
                f"\nRatecase is running. Press Ctrl-C to stop it.\n"
                f"  Public: http://{HOST}:{port}/\n"
                f"  Staff:  http://{HOST}:{port}/admin/\n"
                f"  Data:   {settings.RATECASE_HOME}"
            ),
        )
        self._say("Stopped.")

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()

    def _first_run(self, *, samples: bool) -> None:
        password = secrets.token_urlsafe(12)
        with transaction.atomic():
            if samples and not Area.objects.exists():
                self._say("Loading the samples...")
                for path in sample_folders():
                    load(folder=open_folder(path))
                for draft in Filing.objects.filter(status="draft"):
                    request_recompute(filing=draft, user=None)
            Preferences.objects.update_or_create(
                pk=1, defaults={"self_review": not settings.PRODUCTION}
            )
            User.objects.create_superuser(LOGIN, password=password)
        self._say(
            f"\nYour staff login, shown only this once:\n"
            f"  Username: {LOGIN}\n"
            f"  Password: {password}\n"
            f"To set another password: {Path(sys.argv[0]).name} changepassword {LOGIN}"
        )
