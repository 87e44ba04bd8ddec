{{- if include "eda-grpc.generatesKey" . }}
{{- $installed := lookup "v1" "Secret" .Release.Namespace (printf "%s-api-key" (include "eda-grpc.fullname" .)) }}
{{- $key := dig "data" "api-key" "" $installed | b64dec | default (randAlphaNum 40) }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "eda-grpc.metadata" (list . "-api-key") | nindent 2 }}
  # Like the volume claim, it outlives `helm uninstall`, so that callers still get in after a new install.
  annotations:
    helm.sh/resource-policy: keep
type: Opaque
data:
  api-key: {{ $key | b64enc | quote }}
  api-keys: {{ printf "default:%s" $key | b64enc | quote }}
{{- end }}
