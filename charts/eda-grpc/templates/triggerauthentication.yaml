{{- if .Values.keda.enabled }}
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  {{- include "eda-grpc.metadata" (list . "") | nindent 2 }}
spec:
  secretTargetRef:
    - parameter: connection
      name: {{ .Values.database.existingSecret | quote }}
      key: {{ .Values.database.key | quote }}
{{- end }}
