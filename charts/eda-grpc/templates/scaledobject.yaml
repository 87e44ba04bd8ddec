{{- if .Values.keda.enabled }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "eda-grpc.metadata" (list . "") | nindent 2 }}
spec:
  scaleTargetRef:
    name: {{ include "eda-grpc.fullname" . }}
  minReplicaCount: {{ .Values.keda.minReplicas }}
  maxReplicaCount: {{ .Values.keda.maxReplicas }}
  pollingInterval: {{ .Values.keda.pollingIntervalSeconds }}
  triggers:
    - type: postgresql
      metadata:
        # Running jobs count too, or replicas would be removed as soon as they had emptied the queue.
        query: SELECT queued + running FROM eda_queue
        targetQueryValue: {{ .Values.jobWorkers | quote }}
      authenticationRef:
        name: {{ include "eda-grpc.fullname" . }}
{{- end }}
