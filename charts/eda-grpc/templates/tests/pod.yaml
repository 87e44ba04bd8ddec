{{- $name := include "eda-grpc.fullname" . }}
{{- $tls := .Values.tls.existingSecret }}
{{- $server := printf "http://%s:%d" $name (int (ternary .Values.service.grpcPort .Values.listen.healthPort (empty $tls))) }}
{{- $hasKey := include "eda-grpc.generatesKey" . }}
apiVersion: v1
kind: Pod
metadata:
  {{- include "eda-grpc.metadata" (list . "-test") | nindent 2 }}
    app.kubernetes.io/component: test
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "eda-grpc.podSettings" . | nindent 2 }}
  restartPolicy: Never
  containers:
    - name: test
      image: {{ include "eda-grpc.image" . }}
      imagePullPolicy: {{ .Values.image.pullPolicy }}
      {{- /* Solves where the chart knows a way in; health is always open. */}}
      {{- if and (not $tls) (or $hasKey (not .Values.auth.enabled)) }}
      args: [solve, /app/examples/clinic-fit-out.json, --time-limit, 1s, --server, {{ $server | quote }}]
      {{- if $hasKey }}
      env:
        {{- include "eda-grpc.secretEnv" (list "EDA_API_KEY" (printf "%s-api-key" $name) "api-key") | nindent 8 }}
      {{- end }}
      {{- else }}
      args: [health, --server, {{ $server | quote }}]
      {{- end }}
      resources:
        requests: { cpu: 100m, memory: 128Mi }
        limits: { cpu: 500m, memory: 256Mi }
      securityContext:
        {{- toYaml .Values.securityContext | nindent 8 }}
