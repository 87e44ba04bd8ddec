{{- $tls := .Values.tls.existingSecret }}
apiVersion: v1
kind: Service
metadata:
  {{- include "eda-grpc.metadata" (list . "") | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "eda-grpc.selectorLabels" . | nindent 4 }}
  ports:
    - name: grpc
      port: {{ .Values.service.grpcPort }}
      targetPort: grpc
      appProtocol: {{ if $tls }}https{{ else }}kubernetes.io/h2c{{ end }}
    - name: http
      port: {{ .Values.service.httpPort }}
      targetPort: http
      appProtocol: {{ if $tls }}https{{ else }}http{{ end }}
    {{- if $tls }}
    - name: health
      port: {{ .Values.listen.healthPort }}
      targetPort: health
      appProtocol: kubernetes.io/h2c
    {{- end }}
