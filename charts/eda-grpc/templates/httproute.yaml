{{- if and .Values.gateway.enabled .Values.gateway.httpHostnames }}
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  {{- include "eda-grpc.metadata" (list . "") | nindent 2 }}
spec:
  parentRefs:
    {{- toYaml .Values.gateway.parentRefs | nindent 4 }}
  hostnames:
    {{- toYaml .Values.gateway.httpHostnames | nindent 4 }}
  rules:
    - backendRefs:
        - name: {{ include "eda-grpc.fullname" . }}
          port: {{ .Values.service.httpPort }}
      # No limit: a stream lasts as long as its search.
      timeouts:
        request: 0s
{{- end }}
