# docs/deployment.md has the steps: a password in .env, and settings/ldml.toml.

x-ldml: &ldml
  build: .
  restart: unless-stopped
  environment:
    LDML_DATABASE_URL: postgresql://ldml@database/ldml
    # Apart from the URL, the password may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
  # ldml.toml is read from here if there is one.
  working_dir: /settings
  volumes:
    - ./settings:/settings:ro
  depends_on:
    database:
      condition: service_healthy

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: ldml
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that sets a new database up listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ldml]
      interval: 5s
      retries: 20

  web:
    <<: *ldml
    command: [ldml, serve, --host, 0.0.0.0, --no-jobs]
    ports:
      - ${LDML_LISTEN:-127.0.0.1:8000}:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 30s
      start_period: 30s

  worker:
    <<: *ldml
    command: [ldml, worker]
    healthcheck:
      test: [CMD, ldml, status]
      interval: 60s
      start_period: 30s

volumes:
  database:
