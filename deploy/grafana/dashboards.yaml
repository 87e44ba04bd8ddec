apiVersion: 1
providers:
  - name: eda-grpc
    type: file
    options:
      path: /etc/grafana/dashboards
