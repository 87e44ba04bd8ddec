// Plans a small project over gRPC, cancels a search and reads a field error.
import { clone, create } from "@bufbuild/protobuf";
import { Code, ConnectError, createClient } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";
import { ProblemSchema } from "./generated/eda/v1/problem_pb.js";
import { SolverService } from "./generated/eda/v1/solver_pb.js";
import { BadRequestSchema } from "./generated/google/rpc/error_details_pb.js";

const solver = createClient(
  SolverService,
  createGrpcTransport({ baseUrl: process.argv[2] ?? "http://localhost:5080" }),
);
const headers = new Headers(process.env.EDA_API_KEY ? { authorization: `Bearer ${process.env.EDA_API_KEY}` } : {});

/** Work that two of the crew do slowly, or a contractor quickly. */
const activity = (id: string, days: number, contractorDays: number, contractorPrice: number) => ({
  id,
  modes: [
    { id: "crew", duration: days, demands: [{ resourceId: "crew", amount: 2 }] },
    { id: "contractor", duration: contractorDays, fixedCost: contractorPrice },
  ],
});

const problem = create(ProblemSchema, {
  resources: [{ id: "crew", capacity: 2, pricePerUnitPeriod: 100 }],
  activities: [activity("walls", 4, 2, 1500), activity("roof", 3, 2, 1000), activity("garden", 2, 1, 700)],
  links: [{ predecessor: "walls", successor: "roof" }],
});

async function printFronts(): Promise<void> {
  for await (const { event } of solver.solve({ problem, options: { generations: 5, seed: 1n } }, { headers })) {
    if (event.case === "generation") {
      const points = event.value.front.map(({ makespan, cost }) => `${makespan} days for ${cost}`);
      console.log(`generation ${event.value.number}: ${points.join(", ")}`);
    } else if (event.case === "plan" && event.value.plan) {
      const { makespan, cost, activities } = event.value.plan;
      const steps = activities.map(({ id, mode, start }) => `${id} by ${mode} at ${start}`);
      console.log(`plan of ${makespan} days for ${cost}: ${steps.join(", ")}`);
    }
  }
}

async function cancelAtTheFirstFront(): Promise<void> {
  const cancellation = new AbortController();
  const request = { problem, options: { timeLimit: { seconds: 600n } } };
  try {
    for await (const { event } of solver.solve(request, { headers, signal: cancellation.signal })) {
      if (event.case === "generation") cancellation.abort();
    }
  } catch (error) {
    if (ConnectError.from(error).code !== Code.Canceled) throw error;
    console.log("cancelled");
  }
}

async function readAFieldError(): Promise<void> {
  const faulty = clone(ProblemSchema, problem);
  faulty.activities[1].modes[0].duration = -3;
  try {
    for await (const response of solver.solve({ problem: faulty }, { headers })) console.log(response);
  } catch (error) {
    const refusal = ConnectError.from(error);
    if (refusal.code !== Code.InvalidArgument) throw error;
    for (const { field, description } of refusal.findDetails(BadRequestSchema).flatMap((bad) => bad.fieldViolations)) {
      console.log(`refused ${field}: ${description}`);
    }
  }
}

await printFronts();
await cancelAtTheFirstFront();
await readAFieldError();
