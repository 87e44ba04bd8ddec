{{- define "eda-grpc.name" -}}
{{- default .Chart.Name .Values.nameOverride | trunc 63 | trimSuffix "-" }}
{{- end }}

{{/* Short enough to take a suffix within the 63 characters of a DNS label. */}}
{{- define "eda-grpc.fullname" -}}
{{- $name := include "eda-grpc.name" . }}
{{- $joined := ternary .Release.Name (printf "%s-%s" .Release.Name $name) (contains $name .Release.Name) }}
{{- default $joined .Values.fullnameOverride | trunc 54 | trimSuffix "-" }}
{{- end }}

{{- define "eda-grpc.releaseLabels" -}}
app.kubernetes.io/name: {{ include "eda-grpc.name" . | quote }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* The component keeps the test pod out of the Service. */}}
{{- define "eda-grpc.selectorLabels" -}}
{{ include "eda-grpc.releaseLabels" . }}
app.kubernetes.io/component: server
{{- end }}

{{- define "eda-grpc.labels" -}}
{{ include "eda-grpc.releaseLabels" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* Takes the root context and a suffix for the name. */}}
{{- define "eda-grpc.metadata" -}}
{{- $root := first . -}}
name: {{ include "eda-grpc.fullname" $root }}{{ last . }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "eda-grpc.labels" $root | nindent 2 }}
{{- end }}

{{- define "eda-grpc.image" -}}
{{ printf "%s:%s" .Values.image.repository (default .Chart.AppVersion .Values.image.tag) | quote }}
{{- end }}

{{/* Not empty when auth is on and the values name no way in. */}}
{{- define "eda-grpc.generatesKey" -}}
{{- with .Values.auth }}
{{- if and .enabled (not (or .apiKeys.existingSecret .jwt.authority .jwt.existingSecret)) }}true{{ end }}
{{- end }}
{{- end }}

{{/* Takes a variable's name, a secret's name and its key. */}}
{{- define "eda-grpc.secretEnv" -}}
- name: {{ index . 0 }}
  valueFrom:
    secretKeyRef:
      name: {{ index . 1 | quote }}
      key: {{ index . 2 | quote }}
{{- end }}

{{/* Where the server's pods and the test pod may run, and as whom. */}}
{{- define "eda-grpc.podSettings" -}}
automountServiceAccountToken: false
{{- /* A Service named eda-grpc would set EDA_GRPC_PORT to a URL. */}}
enableServiceLinks: false
securityContext:
  {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- range $field := list "serviceAccountName" "imagePullSecrets" "priorityClassName" "nodeSelector" "tolerations" }}
{{- with get $.Values $field }}
{{ dict $field . | toYaml }}
{{- end }}
{{- end }}
{{- end }}
