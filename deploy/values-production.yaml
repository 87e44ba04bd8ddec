# Replicas on PostgreSQL that follow the queue, behind a gateway. docs/kubernetes.md says which secrets to create.
# The cluster needs these CRDs: GRPCRoute and HTTPRoute of the Gateway API 1.1 or later (standard channel), and
# ScaledObject and TriggerAuthentication of KEDA 2.
image:
  repository: registry.example.com/eda-grpc

database:
  existingSecret: eda-database

auth:
  apiKeys:
    existingSecret: eda-api-keys
  jwt:
    authority: https://login.example.com
    audience: eda-grpc

resources:
  requests:
    cpu: 4
    memory: 4Gi
  limits:
    cpu: 4
    memory: 4Gi

keda:
  enabled: true
  minReplicas: 2
  maxReplicas: 20

podDisruptionBudget:
  enabled: true

topologySpreadConstraints:
  - topologyKey: topology.kubernetes.io/zone
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels:
        app.kubernetes.io/name: eda-grpc

gateway:
  enabled: true
  parentRefs:
    - name: public
      namespace: gateway
  grpcHostnames: [eda-grpc.example.com]
  httpHostnames: [eda.example.com]

networkPolicy:
  enabled: true
  from:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: gateway

telemetry:
  otlpEndpoint: http://otel-collector.observability:4317

extraEnv:
  - name: EDA_MAX_RUN_TIME
    value: 1h
