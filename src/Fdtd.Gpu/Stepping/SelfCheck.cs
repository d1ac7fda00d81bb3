using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;

namespace Fdtd.Gpu.Stepping;

/// <summary>A few steps of a problem, with the CPU's result to hold a device to.</summary>
/// <remarks>
/// The field starts as noise, so that every cell, wall and seam between tiles counts from the first step.
/// </remarks>
internal sealed class SelfCheck
{
    /// <summary>Against the peak. Rounding stays below −100 dB.</summary>
    public const double ToleranceDb = -70;

    /// <summary>Two whole launches of the deepest tiles, and a short one.</summary>
    private const int Steps = 19;

    /// <summary>A larger grid would take too long, so a small scene with its scheme and boundary stands in.</summary>
    private const long MaxCells = 2_000_000;

    private const int MaxSources = 8;

    private readonly SourceInjection[] injections;
    private readonly float[][] start;
    private readonly float[][] expected;

    public SelfCheck(DiscreteProblem problem)
    {
        problem = problem.Cells <= MaxCells ? problem : StandInFor(problem);
        int stride = Math.Max(1, problem.Sources.Length / MaxSources);
        Problem = problem with
        {
            Sources = [.. problem.Sources.Where((_, index) => index % stride == 0)],
            Fitted = problem.Fitted is { } fitted ? fitted with { Zones = [.. fitted.Zones.Select(AtOneAngle)] } : null,
        };
        var random = new Random(1);
        start = [Noise(random), Noise(random)];
        injections = [.. Enumerable.Range(0, Steps).SelectMany(step => InjectionsOf(step, random))];

        using var cpu = new CpuBackend(threads: 1);
        using IField field = cpu.Load(Problem);
        expected = OutcomeOf(field);
    }

    /// <summary>What the device has to load.</summary>
    public DiscreteProblem Problem { get; }

    /// <summary>The largest error of any reading or value of the state. One that is not a number gives +∞.</summary>
    public double ErrorDbOf(IField field) => 20 * Math.Log10(expected.Zip(OutcomeOf(field), RelativeError).Max());

    private static double RelativeError(float[] expected, float[] actual)
    {
        (float error, float peak) = (0, 0);
        for (int i = 0; i < expected.Length; i++)
        {
            error = Math.Max(error, Math.Abs(actual[i] - expected[i]));
            peak = Math.Max(peak, Math.Abs(expected[i]));
        }

        return error == 0 ? 0 : float.IsNaN(error) ? double.PositiveInfinity : error / peak;
    }

    /// <summary>Keeps a few neighbouring frames for each rotor, in the order of the zone's blends.</summary>
    private static TurningZone AtOneAngle(TurningZone zone) => zone with
    {
        Frames =
        [
            .. from rotor in Enumerable.Range(0, zone.Rotors)
               from frame in Enumerable.Range(rotor * zone.Frames.Length / zone.Rotors, TurningZone.FramesPerBlend)
               select zone.Frames[frame % zone.Frames.Length],
        ],
    };

    private static DiscreteProblem StandInFor(DiscreteProblem problem)
    {
        Wall[] turning = problem.Zones is []
            ? []
            : [new Wall { Rotor = 0, Paths = [[new(0.88, 0.95), new(0.88, 1.05)]], ThicknessMetres = 0.04 }];
        var scene = new Scene
        {
            Compartments =
            [
                new Compartment
                {
                    SizeMetres = new Point(4, 2),
                    MaxFrequencyHz = 3400,
                    PointsPerWavelength = 10,
                    Scheme = problem.Fitted is null ? Scheme.Staircase : Scheme.Fitted,
                    Boundary = problem.Stretch is null ? Boundary.Clayton : Boundary.Pml,
                },
            ],
            Air = new Air { Absorbs = problem.Viscosity != 0 },
            Walls =
            [
                new Wall
                {
                    Paths = [[new(0.9, 0.4), new(0.5, 0.5), new(0.6, 1.5)]],
                    ThicknessMetres = 0.005,
                    Material = new Surface("banded", [0.1, 0.2, 0.5, 0.7, 0.4]),
                },
                .. turning,
            ],
            Rotors = [new Rotor { Center = new Point(0.8, 1), RadiusMetres = 0.02 }],
            Mics = [new Mic { Name = "mic", Position = new Point(0.58, 1) }],
        };
        return new CompartmentPlan(scene, compartment: 0).BuildProblem();
    }

    private IEnumerable<SourceInjection> InjectionsOf(int step, Random random)
    {
        for (int source = 0; source < Problem.SourcesPerStep; source++)
        {
            int patch = random.Next(Problem.Sources.Length);
            float largest = Problem.Sources[patch].Weights.Select(Math.Abs).DefaultIfEmpty().Max();
            yield return new SourceInjection(patch, largest > 0 ? (random.NextSingle() - 0.5f) / largest : 0);
        }

        // The walls creep, since a jump would squeeze the air without limit.
        float[] factors = [0.2f - (0.005f * step), 0.4f, 0.3f, 0.1f + (0.005f * step)];
        foreach (int blend in Problem.Zones.SelectMany(zone => Enumerable.Range(0, zone.Blends)))
        {
            yield return new SourceInjection(blend, factors[blend % factors.Length]);
        }
    }

    /// <summary>The ring and the solids start at 0, since back ends may assume that they stay there.</summary>
    private float[] Noise(Random random)
    {
        float[] pressure = new float[Problem.LengthOf(StatePart.Pressure)];
        for (int i = 0; i < pressure.Length; i++)
        {
            (int y, int x) = Math.DivRem(i, Problem.Nx);
            bool isOnRing = y < Problem.Ny && (x == 0 || x == Problem.Nx - 1 || y == 0 || y == Problem.Ny - 1);
            pressure[i] = isOnRing ? 0 : random.NextSingle() - 0.5f;
        }

        SpecialNode[] nodes = Problem.Fitted?.Nodes ?? [];
        foreach (SpecialNode node in nodes.Where(node => node.Rule is { Links: [], IsTurning: false }))
        {
            pressure[Problem.IndexOf(node)] = 0;
        }

        foreach (SpecialCell cell in Problem.SpecialCells.Where(cell => cell.Rule.Gain == 0))
        {
            pressure[Problem.IndexOf(cell.X, cell.Y)] = 0;
        }

        return pressure;
    }

    private float[][] OutcomeOf(IField field)
    {
        field.Write(StatePart.Pressure, 0, start[0]);
        field.Write(StatePart.PreviousPressure, 0, start[1]);
        float[] readings = new float[Steps * Problem.Receivers.Length];
        field.Advance(Steps, injections, readings);
        return [readings, .. Enum.GetValues<StatePart>().Select(StateOf)];

        float[] StateOf(StatePart part)
        {
            float[] values = new float[Problem.LengthOf(part)];
            field.Read(part, 0, values);
            return values;
        }
    }
}
