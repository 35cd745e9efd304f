# POSTGRES_PASSWORD=... docker compose up --scale worker=4
x-registry: &registry
  build: .
  restart: unless-stopped
  init: true
  volumes: ["data:/data"]
  environment:
    DATABASE_URL: postgresql://registry:${POSTGRES_PASSWORD:?Choose a database password}@database/registry
    REDIS_URL: redis://queue:6379/0
    POA_URL: ${POA_URL:-http://127.0.0.1:8000}
    # The port is published on loopback alone, so only a proxy on this machine can reach it.
    POA_TRUSTED_PROXY: "*"
    EMAIL_URL: ${EMAIL_URL:-}
    POA_EMAIL_FROM: ${POA_EMAIL_FROM:-registry@localhost}

services:
  web:
    <<: *registry
    command: ["serve", "--host", "0.0.0.0", "--workers", "0"]
    ports: ["127.0.0.1:8000:8000"]
    depends_on:
      database: { condition: service_healthy }
      queue: { condition: service_started }
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/live')"]
      interval: 10s
      start_period: 60s
  worker:
    <<: *registry
    command: ["worker"]
    deploy: { replicas: 2 }
    depends_on:
      web: { condition: service_healthy }
  database:
    image: postgres:17
    restart: unless-stopped
    volumes: ["database:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: registry
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    healthcheck:
      test: ["CMD", "pg_isready", "--username", "registry", "--host", "127.0.0.1"]
      interval: 5s
  queue:
    image: redis:7
    restart: unless-stopped

volumes:
  data:
  database:
