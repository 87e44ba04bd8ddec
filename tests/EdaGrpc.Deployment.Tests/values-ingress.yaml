# The switches that deploy/values-production.yaml leaves off.
database: { existingSecret: db }
auth: { apiKeys: { existingSecret: keys } }
tls: { existingSecret: server-tls }
autoscaling: { enabled: true }
ingress:
  enabled: true
  className: nginx
  grpcHost: grpc.example.com
  httpHost: page.example.com
  tlsSecret: ingress-tls
  annotations: { nginx.ingress.kubernetes.io/proxy-body-size: 8m }
networkPolicy:
  enabled: true
  egress: [{ to: [{ podSelector: { matchLabels: { app: postgres } } }], ports: [{ port: 5432 }] }]
service: { type: LoadBalancer, grpcPort: 443, annotations: { team: planning } }
extraEnv:
  - { name: EDA_THREADS, value: "1" }
  - { name: EDA_LOG_FORMAT, value: text }
extraVolumes: [{ name: plugins, configMap: { name: plugins } }]
extraVolumeMounts: [{ name: plugins, mountPath: /app/plugins/own }]
imagePullSecrets: [{ name: registry }]
serviceAccountName: eda
priorityClassName: batch
podLabels: { app.kubernetes.io/component: other, team: planning }
podAnnotations: { team: planning }
nodeSelector: { pool: compute }
tolerations: [{ key: compute, operator: Exists }]
affinity:
  podAntiAffinity:
    requiredDuringSchedulingIgnoredDuringExecution: [{ topologyKey: kubernetes.io/hostname }]
