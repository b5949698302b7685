# Ratecase on PostgreSQL and Redis. docs/operations.md says how to start it.
name: ratecase

x-app: &app
  build: .
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://ratecase:${POSTGRES_PASSWORD:?set it in .env}@postgres/ratecase
    REDIS_URL: redis://redis:6379/0
    SECRET_KEY: ${SECRET_KEY:?set it in .env}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-localhost},127.0.0.1
    CSRF_TRUSTED_ORIGINS: ${CSRF_TRUSTED_ORIGINS:-}
  volumes:
    - files:/data
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  migrate:
    <<: *app
    command: python manage.py migrate
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *app
    ports:
      - 127.0.0.1:${PORT:-8000}:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]

  worker:
    <<: *app
    command: celery --app=config.celery worker --concurrency=2

  beat:
    <<: *app
    command: celery --app=config.celery beat

  postgres:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: ratecase
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=ratecase]
      interval: 5s

  # Holds nothing that matters: a job is a database row, and a lost message is sent again.
  redis:
    image: redis:7
    restart: unless-stopped
    command: redis-server --save ""
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  files:
