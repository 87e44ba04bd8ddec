{{- include "eda-grpc.validate" . }}
{{- $sqlite := not .Values.database.existingSecret }}
{{- $tls := .Values.tls.existingSecret }}
{{- $probePort := ternary .Values.listen.grpcPort .Values.listen.healthPort (empty $tls) }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "eda-grpc.metadata" (list . "") | nindent 2 }}
spec:
  {{- if not (or .Values.autoscaling.enabled .Values.keda.enabled) }}
  replicas: {{ .Values.replicaCount }}
  {{- end }}
  strategy:
    {{- if $sqlite }}
    # Two pods must never have the SQLite file open at once.
    type: Recreate
    {{- else }}
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 25%
      maxUnavailable: 0
    {{- end }}
  selector:
    matchLabels:
      {{- include "eda-grpc.selectorLabels" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "eda-grpc.selectorLabels" . | fromYaml) .Values.podLabels (include "eda-grpc.labels" . | fromYaml) | toYaml | nindent 8 }}
      {{- with .Values.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      {{- include "eda-grpc.podSettings" . | nindent 6 }}
      terminationGracePeriodSeconds: {{ add .Values.drain.delaySeconds .Values.drain.timeoutSeconds 5 }}
      containers:
        - name: server
          image: {{ include "eda-grpc.image" . }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [serve]
          env:
            {{- include "eda-grpc.env" . | trim | nindent 12 }}
          ports:
            - name: grpc
              containerPort: {{ .Values.listen.grpcPort }}
            - name: http
              containerPort: {{ .Values.listen.httpPort }}
            {{- if $tls }}
            - name: health
              containerPort: {{ .Values.listen.healthPort }}
            {{- end }}
          startupProbe:
            grpc:
              port: {{ $probePort }}
              service: liveness
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          livenessProbe:
            grpc:
              port: {{ $probePort }}
              service: liveness
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            grpc:
              port: {{ $probePort }}
              service: readiness
            periodSeconds: 5
            timeoutSeconds: 3
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          volumeMounts:
            - name: tmp
              mountPath: /tmp
            {{- if $sqlite }}
            - name: data
              mountPath: /data
            {{- end }}
            {{- if $tls }}
            - name: tls
              mountPath: /tls
              readOnly: true
            {{- end }}
            {{- with .Values.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        - name: tmp
          emptyDir: {}
        {{- if $sqlite }}
        - name: data
          {{- if .Values.persistence.enabled }}
          persistentVolumeClaim:
            claimName: {{ default (include "eda-grpc.fullname" .) .Values.persistence.existingClaim | quote }}
          {{- else }}
          emptyDir: {}
          {{- end }}
        {{- end }}
        {{- if $tls }}
        - name: tls
          secret:
            secretName: {{ $tls | quote }}
        {{- end }}
        {{- with .Values.extraVolumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- with .Values.affinity }}
      affinity:
        {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- with .Values.topologySpreadConstraints }}
      topologySpreadConstraints:
        {{- toYaml . | nindent 8 }}
      {{- end }}
