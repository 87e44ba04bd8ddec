// Plans a small project over gRPC, cancels a search and reads a field error.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"
	"time"

	eda "edagrpc/eda/v1"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"
)

// activity is work that two of the crew do slowly, or a contractor quickly.
func activity(id string, days, contractorDays int32, contractorPrice float64) *eda.Activity {
	return &eda.Activity{Id: id, Modes: []*eda.Mode{
		{Id: "crew", Duration: days, Demands: []*eda.Demand{{ResourceId: "crew", Amount: 2}}},
		{Id: "contractor", Duration: contractorDays, FixedCost: contractorPrice},
	}}
}

func buildProblem() *eda.Problem {
	return &eda.Problem{
		Resources:  []*eda.Resource{{Id: "crew", Capacity: proto.Int32(2), PricePerUnitPeriod: 100}},
		Activities: []*eda.Activity{activity("walls", 4, 2, 1500), activity("roof", 3, 2, 1000), activity("garden", 2, 1, 700)},
		Links:      []*eda.Link{{Predecessor: "walls", Successor: "roof"}},
	}
}

// solve hands each event of a search to handle, and returns the error with which the stream ends, if any.
func solve(ctx context.Context, solver eda.SolverServiceClient, request *eda.SolveRequest, handle func(*eda.SolveResponse)) error {
	stream, err := solver.Solve(ctx, request)
	for err == nil {
		var response *eda.SolveResponse
		if response, err = stream.Recv(); err == nil {
			handle(response)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func printFronts(ctx context.Context, solver eda.SolverServiceClient) error {
	options := &eda.SolveOptions{Generations: proto.Int32(5), Seed: proto.Int64(1)}
	return solve(ctx, solver, &eda.SolveRequest{Problem: buildProblem(), Options: options}, func(response *eda.SolveResponse) {
		var parts []string
		if generation := response.GetGeneration(); generation != nil {
			for _, point := range generation.Front {
				parts = append(parts, fmt.Sprintf("%d days for %g", point.Makespan, point.Cost))
			}
			fmt.Printf("generation %d: %s\n", generation.Number, strings.Join(parts, ", "))
		} else if plan := response.GetPlan().GetPlan(); plan != nil {
			for _, step := range plan.Activities {
				parts = append(parts, fmt.Sprintf("%s by %s at %d", step.Id, step.Mode, step.Start))
			}
			fmt.Printf("plan of %d days for %g: %s\n", plan.Makespan, plan.Cost, strings.Join(parts, ", "))
		}
	})
}

func cancelAtTheFirstFront(ctx context.Context, solver eda.SolverServiceClient) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	options := &eda.SolveOptions{TimeLimit: durationpb.New(10 * time.Minute)}
	err := solve(ctx, solver, &eda.SolveRequest{Problem: buildProblem(), Options: options}, func(response *eda.SolveResponse) {
		if response.GetGeneration() != nil {
			cancel()
		}
	})
	if status.Code(err) != codes.Canceled {
		return err
	}
	fmt.Println("cancelled")
	return nil
}

func readAFieldError(ctx context.Context, solver eda.SolverServiceClient) error {
	faulty := buildProblem()
	faulty.Activities[1].Modes[0].Duration = -3
	_, err := solver.SolveAndWait(ctx, &eda.SolveRequest{Problem: faulty})
	if status.Code(err) != codes.InvalidArgument {
		return err
	}
	for _, detail := range status.Convert(err).Details() {
		if badRequest, ok := detail.(*errdetails.BadRequest); ok {
			for _, violation := range badRequest.FieldViolations {
				fmt.Printf("refused %s: %s\n", violation.Field, violation.Description)
			}
		}
	}
	return nil
}

func main() {
	address := "localhost:5080"
	if len(os.Args) > 1 {
		address = os.Args[1]
	}
	// Dial works in every gRPC-Go 1.x. From 1.63 on, NewClient is its successor.
	connection, err := grpc.Dial(address, grpc.WithInsecure())
	if err != nil {
		log.Fatal(err)
	}
	defer connection.Close()

	ctx := context.Background()
	if key := os.Getenv("EDA_API_KEY"); key != "" {
		ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+key)
	}
	solver := eda.NewSolverServiceClient(connection)
	for _, step := range []func(context.Context, eda.SolverServiceClient) error{printFronts, cancelAtTheFirstFront, readAFieldError} {
		if err := step(ctx, solver); err != nil {
			log.Fatal(err)
		}
	}
}
