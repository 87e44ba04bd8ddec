{{- if and .Values.persistence.enabled (not (or .Values.persistence.existingClaim .Values.database.existingSecret)) }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  {{- include "eda-grpc.metadata" (list . "") | nindent 2 }}
  annotations:
    helm.sh/resource-policy: keep
spec:
  accessModes: [ReadWriteOnce]
  {{- with .Values.persistence.storageClass }}
  storageClassName: {{ . | quote }}
  {{- end }}
  resources:
    requests:
      storage: {{ .Values.persistence.size }}
{{- end }}
