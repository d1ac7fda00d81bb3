using Fdtd.Core.Baking;
using Fdtd.Core.Baking.Recording;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;

namespace Fdtd.Cli.Checking;

/// <summary>
/// Most of the time of a check goes into compiling code that then runs once. This has the solver's share compiled on
/// another core, by stepping a tiny scene, while the real scene is being read.
/// </summary>
internal static class WarmUp
{
    /// <summary>Join the thread before timing anything.</summary>
    public static Thread Start()
    {
        var thread = new Thread(Step) { IsBackground = true };
        thread.Start();
        return thread;
    }

    private static void Step()
    {
        if (Environment.ProcessorCount < 2)
        {
            return;
        }

        var horn = new Source { Pattern = SourcePattern.Horn, MouthMetres = 0.05 };
        var compartment = new Compartment { SizeMetres = new(1, 1), MaxFrequencyHz = 1000, PointsPerWavelength = 8 };
        var scene = new Scene
        {
            Compartments = [compartment with { Boundary = Boundary.Pml }],
            Walls = [new() { Paths = [[new(0.2, 0.2), new(0.2, 0.8)]], Material = new Surface("", [0.1, 0.2]) }],
            Rotors = [new() { Center = new(0.5, 0.5), RadiusMetres = 0.1, Sources = [horn] }],
            Mics = [new() { Name = "", Position = new(0.8, 0.5) }],
        };
        Placement.Check(scene);
        Bakeability.Check(scene);
        BakeCost.Of(scene, _ => 1);
        using var backend = new CpuBackend(1);
        WaveCost.SecondsPerStep(scene, 0, backend);
    }
}
