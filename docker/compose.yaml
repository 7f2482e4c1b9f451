# Two daemons on one PostgreSQL, behind nginx. docs/operating.md says how to set the secrets.
name: scansearch

x-daemon: &daemon
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    SCANSEARCHD_STORE: postgresql://scansearch@postgres/scansearch
    SCANSEARCHD_TOKEN_FILE: /run/secrets/tokens
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
  secrets: [tokens]
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  depends_on:
    postgres: {condition: service_healthy}

services:
  daemon1: *daemon
  daemon2: *daemon

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: scansearch
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
    volumes: ["sessions:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=scansearch]
      interval: 2s
      retries: 30
    restart: unless-stopped

  nginx:
    image: nginx:stable
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    restart: unless-stopped
    depends_on:
      daemon1: {condition: service_healthy}
      daemon2: {condition: service_healthy}

secrets:
  tokens:
    file: secrets/tokens

volumes:
  sessions:
