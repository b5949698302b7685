FROM python:3.11-slim-bookworm AS build

WORKDIR /src
RUN python -m venv /opt/ratecase
COPY requirements.txt .
RUN /opt/ratecase/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/ratecase/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fontconfig \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 ratecase \
    && install -d -o ratecase /data
COPY --from=build /opt/ratecase /opt/ratecase

ENV PATH=/opt/ratecase/bin:$PATH PYTHONUNBUFFERED=1
ENV RATECASE_ENV=production RATECASE_HOME=/data HOST=0.0.0.0 PORT=8000
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --start-period=30s CMD ["python", "-m", "config.probe", "healthz"]
CMD ["gunicorn", "--config=python:config.gunicorn"]
