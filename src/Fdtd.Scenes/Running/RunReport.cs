using System.Text.Json.Nodes;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Running;

/// <summary>What run.json tells of a finished run, beside what every record holds.</summary>
internal sealed record RunReport(
    RunPlan Plan, Backend? Backend, double WallSeconds, int Resumes, IReadOnlyList<string> Warnings)
{
    public JsonObject Details(RenderPipeline pipeline)
    {
        var json = new JsonObject
        {
            ["name"] = Plan.Name,
            ["model"] = Plan.Scene.Model,
            ["backend"] = Backend?.Name ?? "cpu",
            ["device"] = Backend?.Device,
            ["sample_rate"] = Plan.SampleRateHz,
            ["frames"] = Plan.Frames,
            ["duration"] = Plan.DurationSeconds,
            ["peak"] = pipeline.Recording.Peak,
            ["gain"] = pipeline.Recording.Gain,
            ["wall_seconds"] = WallSeconds,
            ["model_seconds"] = pipeline.ModelSeconds,
            ["resumes"] = Resumes,
            ["warnings"] = VersionedJson.ArrayOf(Warnings),
        };
        if (Plan.Scene.Model == Models.Wave)
        {
            json["grid"] = GridOf(0);
            json["grids"] = new JsonArray([.. Plan.Scene.Compartments.Select((_, compartment) => GridOf(compartment))]);
        }

        return json;
    }

    private JsonObject GridOf(int compartment)
    {
        Grid grid = Grid.For(Plan.Scene, compartment);
        return new JsonObject
        {
            ["level"] = Plan.Scene.Compartments[compartment].Name,
            ["nx"] = grid.Nx,
            ["ny"] = grid.Ny,
            ["spacing"] = grid.SpacingMetres,
            ["dt"] = grid.TimeStepSeconds,
            ["steps"] = (long)Math.Ceiling(Plan.DurationSeconds / grid.TimeStepSeconds),
        };
    }
}
