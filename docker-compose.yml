services:
  forebay:
    build: .
    command: [serve, --example]
    init: true
    restart: unless-stopped
    stop_grace_period: 40s
    ports:
      - '127.0.0.1:8080:8080'
    environment:
      DATABASE_URL: postgres://forebay@postgres/forebay
      PGPASSWORD: ${POSTGRES_PASSWORD:-forebay}
      FOREBAY_ADMIN_TOKEN: ${FOREBAY_ADMIN_TOKEN:-}
      FOREBAY_PUBLIC_URL: ${FOREBAY_PUBLIC_URL:-}
      FOREBAY_READ_ACCESS: ${FOREBAY_READ_ACCESS:-}
    volumes:
      - forebay:/data
    depends_on:
      postgres:
        condition: service_healthy

  # It publishes no port, so only Forebay reaches it.
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: forebay
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-forebay}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the image's set-up runs a server of its own on the socket first.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=forebay]
      interval: 3s
      retries: 20

volumes:
  forebay:
  postgres:
