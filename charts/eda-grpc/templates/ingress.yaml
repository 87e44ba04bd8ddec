{{- $ingress := .Values.ingress }}
{{- /* The backend's protocol is set for a whole Ingress, so each port has its own. */}}
{{- range $port, $host := dict "grpc" $ingress.grpcHost "http" $ingress.httpHost }}
{{- if and $ingress.enabled $host }}
{{- $timeout := toString (int $ingress.idleTimeoutSeconds) }}
{{- $forStreams := dict
  "nginx.ingress.kubernetes.io/backend-protocol" (printf "%s%s" (upper $port) (ternary "" "S" (empty $.Values.tls.existingSecret)))
  "nginx.ingress.kubernetes.io/proxy-read-timeout" $timeout
  "nginx.ingress.kubernetes.io/proxy-send-timeout" $timeout
  "nginx.ingress.kubernetes.io/proxy-buffering" "off"
  "nginx.ingress.kubernetes.io/proxy-body-size" "96m"
}}
{{- if and (eq $port "grpc") $ingress.grpcBufferSize }}
{{- $_ := set $forStreams "nginx.ingress.kubernetes.io/configuration-snippet" (printf "grpc_buffer_size %s;" $ingress.grpcBufferSize) }}
{{- end }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "eda-grpc.metadata" (list $ (printf "-%s" $port)) | nindent 2 }}
  annotations:
    {{- mergeOverwrite $forStreams $ingress.annotations | toYaml | nindent 4 }}
spec:
  {{- with $ingress.className }}
  ingressClassName: {{ . | quote }}
  {{- end }}
  {{- with $ingress.tlsSecret }}
  tls:
    - hosts: [{{ $host | quote }}]
      secretName: {{ . | quote }}
  {{- end }}
  rules:
    - host: {{ $host | quote }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: {{ include "eda-grpc.fullname" $ }}
                port:
                  name: {{ $port }}
{{- end }}
{{- end }}
