"""Plans a small project over gRPC, cancels a search and reads a field error."""

import os
import sys

import grpc
from eda.v1.problem_pb2 import Activity, Demand, Link, Mode, Problem, Resource
from eda.v1.solver_pb2 import SolveOptions, SolveRequest
from eda.v1.solver_pb2_grpc import SolverServiceStub
from google.protobuf.duration_pb2 import Duration
from google.rpc.error_details_pb2 import BadRequest
from google.rpc.status_pb2 import Status

API_KEY = os.environ.get("EDA_API_KEY")
METADATA = [("authorization", f"Bearer {API_KEY}")] if API_KEY else []


def activity(name: str, days: int, contractor_days: int, contractor_price: float) -> Activity:
    """Work that two of the crew do slowly, or a contractor quickly."""
    crew = Mode(id="crew", duration=days, demands=[Demand(resource_id="crew", amount=2)])
    contractor = Mode(id="contractor", duration=contractor_days, fixed_cost=contractor_price)
    return Activity(id=name, modes=[crew, contractor])


def build_problem() -> Problem:
    return Problem(
        resources=[Resource(id="crew", capacity=2, price_per_unit_period=100)],
        activities=[activity("walls", 4, 2, 1500), activity("roof", 3, 2, 1000), activity("garden", 2, 1, 700)],
        links=[Link(predecessor="walls", successor="roof")],
    )


def print_fronts(solver: SolverServiceStub) -> None:
    request = SolveRequest(problem=build_problem(), options=SolveOptions(generations=5, seed=1))
    for response in solver.Solve(request, metadata=METADATA):
        if response.HasField("generation"):
            points = (f"{point.makespan} days for {point.cost:g}" for point in response.generation.front)
            print(f"generation {response.generation.number}: {', '.join(points)}")
        elif response.HasField("plan"):
            plan = response.plan.plan
            steps = (f"{step.id} by {step.mode} at {step.start}" for step in plan.activities)
            print(f"plan of {plan.makespan} days for {plan.cost:g}: {', '.join(steps)}")


def cancel_at_the_first_front(solver: SolverServiceStub) -> None:
    request = SolveRequest(problem=build_problem(), options=SolveOptions(time_limit=Duration(seconds=600)))
    call = solver.Solve(request, metadata=METADATA)
    try:
        for response in call:
            if response.HasField("generation"):
                call.cancel()
    except grpc.RpcError as error:
        if error.code() != grpc.StatusCode.CANCELLED:
            raise
        print("cancelled")


def read_a_field_error(solver: SolverServiceStub) -> None:
    faulty = build_problem()
    faulty.activities[1].modes[0].duration = -3
    try:
        list(solver.Solve(SolveRequest(problem=faulty), metadata=METADATA))
    except grpc.RpcError as error:
        if error.code() != grpc.StatusCode.INVALID_ARGUMENT:
            raise
        status = Status.FromString(dict(error.trailing_metadata())["grpc-status-details-bin"])
        for detail in status.details:
            bad_request = BadRequest()
            if detail.Unpack(bad_request):
                for violation in bad_request.field_violations:
                    print(f"refused {violation.field}: {violation.description}")


def main() -> None:
    with grpc.insecure_channel(sys.argv[1] if len(sys.argv) > 1 else "localhost:5080") as channel:
        solver = SolverServiceStub(channel)
        print_fronts(solver)
        cancel_at_the_first_front(solver)
        read_a_field_error(solver)


if __name__ == "__main__":
    main()
