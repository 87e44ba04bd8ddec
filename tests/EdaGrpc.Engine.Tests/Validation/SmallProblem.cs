namespace EdaGrpc.Engine.Tests.Validation;

/// <summary>A valid problem with one of everything, and a feasible plan for it, for tests to break.</summary>
internal static class SmallProblem
{
    public static Problem Problem() => V1.Problem.Parser.ParseJson("""
        {
          "overheadPerPeriod": 0.1,
          "calendar": { "startDate": "2027-03-04" },
          "projects": [{ "id": "house", "weight": 3, "due": 4 }, { "id": "shed", "release": 1 }],
          "resources": [
            { "id": "crew", "capacity": 2, "pricePerUnitPeriod": 10.1 },
            { "id": "bricks", "kind": "RESOURCE_KIND_NON_RENEWABLE", "capacity": 5, "pricePerUnit": 0.7 },
            { "id": "ana", "pricePerUnitPeriod": 30, "skills": [{ "name": "wire", "level": 2 }, { "name": "paint" }] },
            { "id": "bo", "pricePerUnit": 5, "skills": [{ "name": "wire", "level": 1 }],
              "windows": [{ "start": 10, "end": 12, "repeatEvery": 5, "occurrences": 2 }] }
          ],
          "activities": [
            { "id": "dig", "name": "Dig the hole", "projectId": "house", "modes": [
              { "duration": 3, "demands": [{ "resourceId": "crew", "amount": 2 }] },
              { "id": "hired", "duration": 1, "fixedCost": 99.99, "demands": [{ "resourceId": "bricks", "amount": 2 }] }
            ] },
            { "id": "fit", "projectId": "house", "modes": [
              { "duration": 2, "skillNeeds": [{ "skill": "wire", "level": 1 }, { "skill": "paint" }] }
            ] },
            { "id": "build", "projectId": "shed", "modes": [
              { "duration": 4, "fixedCost": 0.2,
                "demands": [{ "resourceId": "crew", "amount": 1 }, { "resourceId": "bricks", "amount": 4 }] }
            ] }
          ],
          "links": [{ "predecessor": "dig", "successor": "fit" }]
        }
        """);

    public static Plan Plan() => V1.Plan.Parser.ParseJson("""
        { "activities": [
          { "id": "dig", "mode": "1", "start": 0 },
          { "id": "fit", "start": 3, "assignees": ["bo", "ana"] },
          { "id": "build", "start": 3 }
        ] }
        """);
}
