using System.Text.Json.Serialization;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;

namespace Fdtd.Scenes.Running;

/// <summary>What run.json tells of a finished run, beside what every record holds.</summary>
internal sealed record RunReport(
    string Name,
    string Model,
    string Backend,
    string? Device,
    int SampleRate,
    long Frames,
    double Duration,
    double Peak,
    double Gain,
    double WallSeconds,
    double ModelSeconds,
    int Resumes,
    IReadOnlyList<string> Warnings,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] GridReport? Grid = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] GridReport[]? Grids = null);

/// <summary>What unfinished.json tells in its place: why the last try failed, if it did.</summary>
internal sealed record FailureReport(string? Error);

/// <summary>One compartment's grid, in metres and seconds. A record of version 1.0.0 names no scheme.</summary>
internal sealed record GridReport(
    string Level,
    int Nx,
    int Ny,
    double Spacing,
    double Dt,
    long Steps,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? DispersionPercent = null,
    string Scheme = "staircase")
{
    public static GridReport[] Of(Scene scene, double seconds) => [.. scene.Compartments.Select((compartment, index) =>
    {
        var grid = Grid.For(scene, index);
        long steps = (long)Math.Ceiling(seconds / grid.TimeStepSeconds);
        return new GridReport(compartment.Name, grid.Nx, grid.Ny, grid.SpacingMetres, grid.TimeStepSeconds, steps)
        {
            Scheme = compartment.Scheme.Word(),
        };
    })];
}
