# PostgreSQL, two replicas and a proxy. docs/deployment.md has the steps.
services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: saddle
      POSTGRES_PASSWORD: ${SADDLE_DATABASE_PASSWORD:?choose a password}
    volumes:
      - data:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -U, saddle]
      interval: 5s

  saddle:
    build: ..
    restart: unless-stopped
    depends_on: [database]
    deploy:
      replicas: 2
      resources:
        limits: {cpus: "2", memory: 4G}
    environment:
      SADDLED_STORE: postgresql://saddle@database/saddle
      PGPASSWORD: ${SADDLE_DATABASE_PASSWORD:?choose a password}
      SADDLED_TOKEN_FILE: /run/secrets/tokens
      SADDLED_HTTP_LISTEN: 0.0.0.0:8080
      SADDLED_METRICS_LISTEN: 0.0.0.0:9090
      # No TLS, since only the proxy's ports are published, and only on loopback.
      SADDLED_INSECURE: "true"
    secrets: [tokens]

  proxy:
    image: haproxy:2.6
    restart: unless-stopped
    depends_on: [saddle]
    ports: ["127.0.0.1:50051:50051", "127.0.0.1:8080:8080"]
    volumes:
      - ./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro

volumes:
  data:

secrets:
  tokens:
    file: ./tokens
