# Put POSTGRES_PASSWORD and DUCTNOISE_SECRET_KEY in .env, then `docker compose up`. See docs/deployment.md.
# Write each value there in single quotes, or Compose takes a $ in it for a variable.
x-application: &application
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: ${DATABASE_URL:-postgresql://ductnoise@database/ductnoise}
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    DUCTNOISE_SECRET_KEY: ${DUCTNOISE_SECRET_KEY:?set it in .env}
    DUCTNOISE_URL: ${DUCTNOISE_URL:-http://localhost:8000}

services:
  database:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: ductnoise
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the temporary server of the first start does not offer.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=ductnoise]
      interval: 5s
      retries: 12

  web:
    <<: *application
    command: [ductnoise, serve, --host, 0.0.0.0, --no-worker]
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      database: { condition: service_healthy }

  worker:
    <<: *application
    command: [ductnoise, manage, run_jobs, --alive-file, /tmp/alive]
    healthcheck:
      test: [CMD-SHELL, "find /tmp/alive -mmin -1 | grep -q alive"]
      interval: 30s
      start_period: 60s
    depends_on:
      web: { condition: service_healthy } # it applies the migrations

volumes:
  database:
