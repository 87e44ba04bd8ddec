# The service on PostgreSQL, with its traces in Jaeger and its metrics in Grafana. Every port is on loopback.
name: eda-grpc

services:
  collector:
    image: otel/opentelemetry-collector:0.123.0
    depends_on:
      - jaeger
      - prometheus
    volumes:
      - ./otel-collector.yaml:/etc/otelcol/config.yaml:ro

  eda:
    build: ..
    depends_on:
      collector:
        condition: service_started
      postgres:
        condition: service_healthy
    environment:
      EDA_API_KEYS: default:${EDA_API_KEY:?Set EDA_API_KEY to 16 characters or more}
      EDA_DATABASE: Host=postgres;Username=eda;Password=${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
      OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
      OTEL_METRIC_EXPORT_INTERVAL: "10000"
    ports:
      - '127.0.0.1:5080:5080'
      - '127.0.0.1:5081:5081'
    restart: unless-stopped
    cap_drop: [ALL]
    read_only: true
    stop_grace_period: 25s
    tmpfs: [/tmp]

  grafana:
    image: grafana/grafana:12.0.0
    depends_on:
      - prometheus
    volumes:
      - ./grafana/dashboard.json:/etc/grafana/dashboards/eda-grpc.json:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/eda-grpc.yaml:ro
      - ./grafana/datasources.yaml:/etc/grafana/provisioning/datasources/eda-grpc.yaml:ro
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/eda-grpc.json
    ports:
      - '127.0.0.1:3000:3000'

  jaeger:
    image: jaegertracing/jaeger:2.5.0
    environment:
      JAEGER_LISTEN_HOST: 0.0.0.0
    ports:
      - '127.0.0.1:16686:16686'

  postgres:
    image: postgres:17
    volumes:
      - jobs:/var/lib/postgresql/data
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
      POSTGRES_USER: eda
    restart: unless-stopped
    healthcheck:
      # Over TCP, since the server that sets the database up answers on its socket too early.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, eda]
      interval: 2s
      retries: 30

  prometheus:
    image: prom/prometheus:v3.3.1
    command: [--config.file=/etc/prometheus/prometheus.yml, --web.enable-otlp-receiver]

volumes:
  jobs:
