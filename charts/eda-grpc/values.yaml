# More than one needs `database`.
replicaCount: 1

# Build it from the repository's Dockerfile. The tag defaults to the chart's appVersion.
image:
  repository: eda-grpc
  tag: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

nameOverride: ""
fullnameOverride: ""

# With neither API keys nor JWT given, the chart generates one key; the notes say how to read it.
# Its secret outlives `helm uninstall`.
auth:
  enabled: true
  # A secret whose value is "caller:key,caller:key".
  apiKeys:
    existingSecret: ""
    key: api-keys
  # An OpenID Connect authority, or a secret with a PEM public key together with an issuer. Both need an audience.
  jwt:
    authority: ""
    issuer: ""
    audience: ""
    existingSecret: ""
    key: jwt-key

# A kubernetes.io/tls secret, for both ports. Leave it empty when an ingress, a gateway or a mesh ends TLS.
tls:
  existingSecret: ""

# A secret with a postgres:// URL. Without it, jobs are kept in SQLite, on the volume below.
database:
  existingSecret: ""
  key: url
  # The most connections in each of a replica's two pools; 10 if unset. It stays out of the URL, which psql and KEDA read too.
  poolSize:

# SQLite's volume. The claim outlives `helm uninstall`. Turned off, jobs go with the pod.
persistence:
  enabled: true
  existingClaim: ""
  storageClass: ""
  size: 5Gi

# A search takes as many threads as the CPU limit has cores, rounded up. Calls and jobs may take half of the memory limit.
resources:
  requests:
    cpu: 2
    memory: 1Gi
  limits:
    cpu: 2
    memory: 2Gi

# Jobs that one replica searches at a time.
jobWorkers: 1

# After SIGTERM a pod serves on for the delay, while routes drop it; then it has the timeout to send its fronts and
# hand its jobs back. The pod's grace period is their sum and 5 seconds.
drain:
  delaySeconds: 5
  timeoutSeconds: 20

# Traces, metrics and logs go to this OTLP endpoint, such as http://otel-collector:4317.
telemetry:
  otlpEndpoint: ""
  otlpProtocol: grpc
logLevel: information

# Any other setting of docs/operations.md, as a container's env entries.
extraEnv: []
extraVolumes: []
extraVolumeMounts: []

# Use "::" in an IPv6 cluster. The health port is opened only with TLS, which the kubelet's gRPC probes do not speak.
listen:
  host: 0.0.0.0
  grpcPort: 5080
  httpPort: 5081
  healthPort: 5082

service:
  type: ClusterIP
  annotations: {}
  grpcPort: 5080
  httpPort: 5081

# A GRPCRoute and an HTTPRoute of the Gateway API, each if it has host names. The two must not share one.
gateway:
  enabled: false
  parentRefs: []
  grpcHostnames: []
  httpHostnames: []

# For clusters without the Gateway API: one Ingress for each host that is given.
# The chart adds ingress-nginx's annotations for streams; yours win.
ingress:
  enabled: false
  className: ""
  grpcHost: ""
  httpHost: ""
  # ingress-nginx serves gRPC over TLS only.
  tlsSecret: ""
  # The longest silence on a stream. The server sends a heartbeat every 5 seconds.
  idleTimeoutSeconds: 120
  # nginx's grpc_buffer_size, such as 16k, for errors that list many faults. It is set by a snippet, which the controller
  # must allow. Left empty, the server shortens its errors to fit nginx's default of 4k.
  grpcBufferSize: ""
  annotations: {}

# Scales on CPU, or on the number of unfinished jobs with KEDA. Both need `database`.
autoscaling:
  enabled: false
  minReplicas: 2
  maxReplicas: 10
  targetCPUUtilizationPercentage: 70
keda:
  enabled: false
  minReplicas: 1
  maxReplicas: 10
  pollingIntervalSeconds: 15

podDisruptionBudget:
  enabled: false
  maxUnavailable: 1

# Lets in the pods of this namespace, or only the peers in `from`. With `egress` rules, only they and DNS get out.
networkPolicy:
  enabled: false
  from: []
  egress: []

# The server never calls the Kubernetes API, so no token is mounted.
serviceAccountName: ""

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1654
  runAsGroup: 1654
  fsGroup: 1654
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]

podAnnotations: {}
podLabels: {}
priorityClassName: ""
nodeSelector: {}
tolerations: []
affinity: {}
topologySpreadConstraints: []
