{{- if and .Values.gateway.enabled .Values.gateway.grpcHostnames }}
apiVersion: gateway.networking.k8s.io/v1
kind: GRPCRoute
metadata:
  {{- include "eda-grpc.metadata" (list . "") | nindent 2 }}
spec:
  parentRefs:
    {{- toYaml .Values.gateway.parentRefs | nindent 4 }}
  hostnames:
    {{- toYaml .Values.gateway.grpcHostnames | nindent 4 }}
  # A GRPCRoute has no timeouts to set. The server's heartbeats keep an idle timeout from firing.
  rules:
    - backendRefs:
        - name: {{ include "eda-grpc.fullname" . }}
          port: {{ .Values.service.grpcPort }}
{{- end }}
