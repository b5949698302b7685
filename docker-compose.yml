# Ratecase on PostgreSQL and Redis. docs/operations.md says how to start it.
name: ratecase

x-logging: &logging
  driver: json-file
  options: { max-size: 10m, max-file: "5" }

x-app: &app
  build: .
  restart: unless-stopped
  init: true
  logging: *logging
  stop_grace_period: 60s  # to finish the requests and jobs under way
  environment:
    DATABASE_URL: postgres://ratecase:${POSTGRES_PASSWORD:?set it in .env}@postgres/ratecase
    REDIS_URL: redis://redis:6379/0
    SECRET_KEY: ${SECRET_KEY:?set it in .env}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:?set it in .env}
    RATECASE_HTTPS: ${RATECASE_HTTPS:-true}
    RATECASE_PROXIES: ${RATECASE_PROXIES:-1}
    RATECASE_ALIVE_FILE: /tmp/alive
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
  env_file: .env  # any other setting, such as S3_BUCKET or EMAIL_URL
  volumes:
    - files:/data
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

x-alive: &alive
  test: [CMD, python, -m, config.probe, alive]
  start_period: 60s

services:
  migrate:
    <<: *app
    command: [ratecase, migrate]
    restart: "no"
    healthcheck: { disable: true }
    depends_on:
      postgres: { condition: service_healthy }

  # It has the image's command and health check. An HTTPS proxy goes in front of this port.
  web:
    <<: *app
    ports:
      - 127.0.0.1:${WEB_PORT:-8000}:8000

  # Any number: docker compose up --scale worker=4
  worker:
    <<: *app
    command: [celery, --quiet, --app=config.celery, worker, --concurrency=2]
    healthcheck: *alive

  # So that a recompute never waits for a document.
  figures:
    <<: *app
    command: [celery, --quiet, --app=config.celery, worker, --concurrency=1, --queues=figures]
    healthcheck: *alive

  beat:
    <<: *app
    command: [celery, --quiet, --app=config.celery, beat]
    healthcheck: *alive

  postgres:
    image: postgres:16
    restart: unless-stopped
    logging: *logging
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
    logging: *logging
    command: redis-server --save ""
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  files:
