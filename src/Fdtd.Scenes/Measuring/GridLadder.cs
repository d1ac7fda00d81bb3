using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Geometry.Fitted;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Experiments;
using static System.FormattableString;

namespace Fdtd.Scenes.Measuring;

/// <summary>The responses of a compartment on one grid, by the angle of its rotors and then by mic.</summary>
/// <param name="Scene">The compartment alone, on that grid.</param>
/// <param name="ResolvesWalls">Whether every opening and part is large enough for the grid.</param>
/// <param name="Spectra">The responses.</param>
internal sealed record Rung(Scene Scene, bool ResolvesWalls, PulseSpectrum[][] Spectra)
{
    public Grid Grid { get; } = Grid.For(Scene, 0);
}

/// <summary>
/// Runs one compartment as it is, and on a ladder of fitted grids with a PML for any open edge. The staircase converges
/// too erratically to be compared with itself, and the fitted scheme tends to the same limit.
/// </summary>
internal sealed class GridLadder
{
    /// <summary>The ratio of the spacings of neighbouring rungs.</summary>
    public const double Ratio = 1.5;

    /// <summary>
    /// A response has decayed when its end holds this share of each band. The error grows with time, so the tail
    /// holds much more of it than of the sound.
    /// </summary>
    private const double DecayedShare = 3e-4;

    private const int MovingPoses = 3;

    /// <summary>The golden angle, whose multiples share no symmetry with a cabinet or the grid.</summary>
    private static readonly double TurnRadians = Math.PI * (3 - Math.Sqrt(5));

    private readonly DecayWatch watch;
    private readonly Scene[] poses;
    private readonly double[] seconds;
    private readonly MeasurementOptions options;
    private readonly CancellationToken cancellation;

    public GridLadder(Scene scene, int compartment, MeasurementOptions options, CancellationToken cancellation)
    {
        (this.options, this.cancellation) = (options, cancellation);
        double maxHz = scene.Compartments[compartment].MaxFrequencyHz;

        // The last octave may be as little as a fifth there.
        Bands = FrequencyBand.Usual(FrequencyBand.All(3).Where(band => 1.15 * band.LowerHz <= maxHz));
        scene = scene with
        {
            Input = new Input { Spectrum = scene.Input.Spectrum },
            Output = scene.Output with { SampleRateHz = (int)Math.Max(8000, 3 * maxHz) },
        };
        Moving = scene.Only(compartment);
        watch = new DecayWatch(Moving, Bands);
        Scene Pose(int pose) => StillScene
            .Of(scene with { Rotors = [.. scene.Rotors.Select(source => AlongPath(source, pose))] }, pose * TurnRadians)
            .Only(compartment);
        IEnumerable<(Point, double)> Places(int pose) => Pose(pose).Rotors.Select(r => (r.Center, r.StartAngleRadians));
        bool moves = !Places(0).SequenceEqual(Places(1));
        poses = [.. Enumerable.Range(0, !HasSources ? 0 : moves ? MovingPoses : 1).Select(Pose)];
        seconds = new double[poses.Length];
        AsItIs = new Rung(Moving, Resolves(Moving), [.. poses.Select((_, pose) => RecordAsItIs(pose))]);
        if (HasSources && !TryAdd(AsItIs.Grid.SpacingMetres))
        {
            throw Refused();
        }
    }

    /// <summary>The compartment alone, with its rotors' own motors.</summary>
    public Scene Moving { get; }

    public bool HasSources => Moving.Rotors.Length > 0;

    public FrequencyBand[] Bands { get; }

    public Rung AsItIs { get; }

    /// <summary>From the finest up.</summary>
    public List<Rung> Rungs { get; } = [];

    public double Seconds => seconds.Max();

    public bool Decayed { get; private set; } = true;

    /// <summary>Why the last rung that was tried cannot be run; null if it can.</summary>
    public string? Refusal { get; private set; }

    public bool HasOtherEdge => Moving.Compartments[0].Boundary != ComparedBoundary;

    public bool HasDampedMedium => Moving.Walls.Any(wall => wall.Material is Medium { Damping: < 1 });

    private Boundary ComparedBoundary =>
        Moving.Compartments[0].Boundary is var own and (Boundary.Rigid or Boundary.Dirichlet) ? own : Boundary.Pml;

    public bool TryCoarser() => TryAdd(Rungs[^1].Grid.SpacingMetres * Ratio);

    public bool TryFiner() => TryAdd(Rungs[0].Grid.SpacingMetres / Ratio);

    public InputException Refused() =>
        new($"The error cannot be estimated, since a grid to compare the scene with cannot be run: {Refusal}");

    /// <summary>A source with a path stands at its start, its middle and its end in turn.</summary>
    private static Rotor AlongPath(Rotor source, int pose) => source.Free?.Path?.Points is not { } points ? source
        : source with
        {
            Center = points.Length == 2
                ? points[0].At + (pose / 2.0 * (points[1].At - points[0].At))
                : points[pose * (points.Length - 1) / 2].At,
        };

    private static bool Resolves(Scene scene)
    {
        var grid = Grid.For(scene, 0);
        return !new WallResolution(scene, 0, grid, new AirRegion(scene, 0, grid), new Clearance(scene, 0, grid), null)
            .Check().Any();
    }

    private bool TryAdd(double spacingMetres)
    {
        Scene scene = OnFittedGrid(Moving, spacingMetres);
        Refusal = Placement.Check(scene).Find(finding => finding.IsError)?.Message;
        if (Refusal is not null)
        {
            return false;
        }

        bool isAsItIs = Rungs is [] && !HasOtherEdge
            && Moving.Compartments[0] is { Scheme: Scheme.Fitted, Injection: Injection.Sinc };
        Rungs.Add(isAsItIs ? AsItIs : new Rung(scene, Resolves(scene), [.. poses.Select((still, pose) =>
        {
            Scene compared = OnFittedGrid(still, spacingMetres);
            using var recording = new ImpulseRecording(compared, options.Backend!);
            recording.ExtendTo(seconds[pose], Stage(compared, pose));
            return watch.SpectraOf(recording);
        })]));
        Rungs.Sort((a, b) => a.Grid.SpacingMetres.CompareTo(b.Grid.SpacingMetres));
        return true;
    }

    private Scene OnFittedGrid(Scene scene, double spacingMetres)
    {
        Compartment fitted = scene.Compartments[0] with
        {
            Scheme = Scheme.Fitted,
            SpacingMetres = spacingMetres,
            Injection = Injection.Sinc,
            Boundary = ComparedBoundary,
            LayerCells = null,
        };
        scene = scene with { Compartments = [fitted] };
        if (!HasDampedMedium)
        {
            return scene;
        }

        // With ε = 1 / damping − 1, a medium has a stiffness of ε / Δt² and a loss of ε / Δt. So it stays itself only
        // at the same Δt. Where that would be unstable, the stiffness is kept, being the larger at every frequency.
        double StepRatio() => Grid.For(scene, 0).TimeStepSeconds / Grid.For(Moving, 0).TimeStepSeconds;
        scene = scene with { Compartments = [fitted with { Courant = fitted.Courant / Math.Max(1, StepRatio()) }] };
        double factor = Math.Pow(StepRatio(), 2);
        Wall Rescaled(Wall wall) => wall.Material is Medium medium
            ? wall with { Material = medium with { Damping = 1 / (1 + (factor * ((1 / medium.Damping) - 1))) } }
            : wall;
        return scene with { Walls = [.. scene.Walls.Select(Rescaled)] };
    }

    /// <summary>Also finds how long the other grids must run at this angle.</summary>
    private PulseSpectrum[] RecordAsItIs(int pose)
    {
        using var recording = new ImpulseRecording(poses[pose], options.Backend!);
        double longest = options.MaxSeconds ?? Math.Min(1, Moving.DurationSeconds ?? 1);
        Decayed &= watch.Follow(recording, DecayedShare, longest, Stage(poses[pose], pose));
        seconds[pose] = recording.Seconds;
        return watch.SpectraOf(recording);
    }

    private Action<double> Stage(Scene scene, int pose)
    {
        Compartment spec = scene.Compartments[0];
        Action<double> report = options.Stage(
            Invariant($"{spec.Name}: {spec.Scheme.Word()}, {1000 * Grid.For(scene, 0).SpacingMetres:0.##} mm"),
            cancellation);
        return share => report((pose + share) / poses.Length);
    }
}
