{{/* The rules that span several values, which the schema could refuse but not explain. */}}
{{- define "eda-grpc.validate" -}}
{{- with .Values }}
{{- if and (not .database.existingSecret) (or (gt (int .replicaCount) 1) .autoscaling.enabled .keda.enabled) }}
{{- fail "SQLite serves one replica. For more, or for autoscaling, set database.existingSecret to a secret with a PostgreSQL URL." }}
{{- end }}
{{- if and .autoscaling.enabled .keda.enabled }}
{{- fail "autoscaling and keda would both scale the Deployment. Enable one." }}
{{- end }}
{{- if or (gt (int .autoscaling.minReplicas) (int .autoscaling.maxReplicas)) (gt (int .keda.minReplicas) (int .keda.maxReplicas)) }}
{{- fail "minReplicas must not exceed maxReplicas." }}
{{- end }}
{{- if and .keda.enabled (lt (int .jobWorkers) 1) }}
{{- fail "keda adds replicas for jobs, so jobWorkers must be 1 or more." }}
{{- end }}
{{- if and (not .auth.enabled) (or .auth.apiKeys.existingSecret .auth.jwt.authority .auth.jwt.existingSecret) }}
{{- fail "auth.enabled is false, so the keys or JWT settings that are given would be ignored. Enable auth or remove them." }}
{{- end }}
{{- with .auth.jwt }}
{{- if and .authority .existingSecret }}
{{- fail "Set auth.jwt.authority or auth.jwt.existingSecret, not both." }}
{{- end }}
{{- if and (or .authority .existingSecret) (not .audience) }}
{{- fail "auth.jwt.audience is required: without it, tokens for other services would be let in." }}
{{- end }}
{{- if and .existingSecret (not .issuer) }}
{{- fail "auth.jwt.existingSecret needs auth.jwt.issuer." }}
{{- end }}
{{- if and (or .audience .issuer) (not (or .authority .existingSecret)) }}
{{- fail "auth.jwt needs an authority or an existingSecret to check tokens with." }}
{{- end }}
{{- end }}
{{- $ports := list (int .listen.grpcPort) (int .listen.httpPort) | concat (ternary (list (int .listen.healthPort)) list (not (empty .tls.existingSecret))) }}
{{- if or (ne (len $ports) (len (uniq $ports))) (eq (int .service.grpcPort) (int .service.httpPort)) }}
{{- fail "The ports under listen must differ, and so must those under service." }}
{{- end }}
{{- $cores := dict }}
{{- range $kind := list "requests" "limits" }}
{{- $cpu := (get ($.Values.resources | default dict) $kind | default dict).cpu | default 0 | toString }}
{{- $_ := set $cores $kind (divf (trimSuffix "m" $cpu) (ternary 1000 1 (hasSuffix "m" $cpu))) }}
{{- end }}
{{- if and $cores.limits (gt $cores.requests $cores.limits) }}
{{- fail "resources.requests.cpu is more than resources.limits.cpu. Lower both." }}
{{- end }}
{{- if and .ingress.enabled (eq .ingress.grpcHost .ingress.httpHost) }}
{{- fail "ingress needs grpcHost, httpHost or both, and the two must differ." }}
{{- end }}
{{- if and .gateway.enabled (not (and .gateway.parentRefs (or .gateway.grpcHostnames .gateway.httpHostnames))) }}
{{- fail "gateway needs parentRefs, and grpcHostnames or httpHostnames." }}
{{- end }}
{{- range .gateway.grpcHostnames }}
{{- if has . $.Values.gateway.httpHostnames }}
{{- fail "gateway.grpcHostnames and gateway.httpHostnames must not share a name." }}
{{- end }}
{{- end }}
{{- end }}
{{- end }}
