#!/usr/bin/env bash
# Plans a small project over HTTP and JSON, cancels a search and reads a field error. Needs curl and jq.
set -euo pipefail
server=${1:-http://localhost:5081}

solve() {
  curl --silent --show-error --no-buffer "$server/v1/solve" --json @- \
    ${EDA_API_KEY:+--header "Authorization: Bearer $EDA_API_KEY"}
}

# Each activity is done slowly by two of the crew, or quickly by a contractor.
problem=$(jq --null-input '
  def activity($id; $days; $contractorDays; $contractorPrice): {id: $id, modes: [
    {id: "crew", duration: $days, demands: [{resourceId: "crew", amount: 2}]},
    {id: "contractor", duration: $contractorDays, fixedCost: $contractorPrice}]};
  {
    resources: [{id: "crew", capacity: 2, pricePerUnitPeriod: 100}],
    activities: [activity("walls"; 4; 2; 1500), activity("roof"; 3; 2; 1000), activity("garden"; 2; 1; 700)],
    links: [{predecessor: "walls", successor: "roof"}]
  }')

# The stream has one message on each line. An error is a message with a code.
jq '{problem: ., options: {generations: 5, seed: 1}}' <<<"$problem" | solve | jq --raw-output --unbuffered '
  def figures: "\(.makespan) days for \(.cost)";
  if .code then error(.message)
  elif .generation then .generation | "generation \(.number): \(.front | map(figures) | join(", "))"
  elif .plan then .plan.plan | "plan of \(figures): \(.activities | map("\(.id) by \(.mode) at \(.start)") | join(", "))"
  else empty end'

# Closing the connection cancels the search: grep leaves at the first front, and curl at its next write.
if grep --quiet '"generation"' < <(jq '{problem: ., options: {timeLimit: "600s"}}' <<<"$problem" | solve 2>/dev/null); then
  echo cancelled
fi

jq '.activities[1].modes[0].duration = -3 | {problem: .}' <<<"$problem" | solve |
  jq --raw-output '.details[].fieldViolations[]? | "refused \(.field): \(.description)"'
