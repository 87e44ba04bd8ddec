{{/* The server's settings. docs/operations.md describes each. */}}
{{- define "eda-grpc.env" -}}
{{- $values := .Values }}
{{- $settings := dict
  "EDA_HOST" $values.listen.host
  "EDA_GRPC_PORT" $values.listen.grpcPort
  "EDA_HTTP_PORT" $values.listen.httpPort
  "EDA_JOB_WORKERS" $values.jobWorkers
  "EDA_DRAIN_DELAY" (printf "%ds" (int $values.drain.delaySeconds))
  "EDA_SHUTDOWN_TIMEOUT" (printf "%ds" (int $values.drain.timeoutSeconds))
  "EDA_LOG_FORMAT" "json"
  "EDA_LOG_LEVEL" $values.logLevel
  "EDA_DATA_DIR" (ternary "/data" "" (empty $values.database.existingSecret))
  "EDA_ALLOW_ANONYMOUS" (ternary "" "true" $values.auth.enabled)
  "EDA_JWT_AUTHORITY" $values.auth.jwt.authority
  "EDA_JWT_ISSUER" $values.auth.jwt.issuer
  "EDA_JWT_AUDIENCE" $values.auth.jwt.audience
}}
{{- with $values.database.poolSize }}
{{- $_ := set $settings "EDA_DATABASE_POOL_SIZE" . }}
{{- end }}
{{- /* nginx answers 502 in place of an error that is larger than its buffer. */}}
{{- if and $values.ingress.enabled $values.ingress.grpcHost (not $values.ingress.grpcBufferSize) }}
{{- $_ := set $settings "EDA_MAX_ERROR_KB" 4 }}
{{- end }}
{{- if $values.tls.existingSecret }}
{{- $_ := set $settings "EDA_TLS_CERTIFICATE" "/tls/tls.crt" }}
{{- $_ := set $settings "EDA_TLS_KEY" "/tls/tls.key" }}
{{- $_ := set $settings "EDA_HEALTH_PORT" $values.listen.healthPort }}
{{- end }}
{{- with $values.telemetry.otlpEndpoint }}
{{- $_ := set $settings "OTEL_EXPORTER_OTLP_ENDPOINT" . }}
{{- $_ := set $settings "OTEL_EXPORTER_OTLP_PROTOCOL" $values.telemetry.otlpProtocol }}
{{- $_ := set $settings "OTEL_SERVICE_NAME" (include "eda-grpc.fullname" $) }}
{{- end }}
{{- /* Server-side apply refuses a name that is listed twice, so extraEnv replaces ours. */}}
{{- $replaced := dict }}
{{- range $values.extraEnv }}
{{- $_ := set $replaced .name true }}
{{- end }}
{{- range $name, $value := $settings }}
{{- if and (ne (toString $value) "") (not (hasKey $replaced $name)) }}
- name: {{ $name }}
  value: {{ $value | quote }}
{{- end }}
{{- end }}
{{- if not (hasKey $replaced "EDA_THREADS") }}
- name: EDA_THREADS
  valueFrom:
    resourceFieldRef:
      resource: limits.cpu
      divisor: "1"
{{- end }}
{{- if include "eda-grpc.generatesKey" . }}
{{ include "eda-grpc.secretEnv" (list "EDA_API_KEYS" (printf "%s-api-key" (include "eda-grpc.fullname" .)) "api-keys") }}
{{- end }}
{{- range $name, $source := dict "EDA_API_KEYS" $values.auth.apiKeys "EDA_JWT_KEY" $values.auth.jwt "EDA_DATABASE" $values.database }}
{{- if $source.existingSecret }}
{{ include "eda-grpc.secretEnv" (list $name $source.existingSecret $source.key) }}
{{- end }}
{{- end }}
{{- with $values.extraEnv }}
{{ toYaml . }}
{{- end }}
{{- end }}
