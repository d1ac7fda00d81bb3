using System.Collections.Immutable;
using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Description.Shapes;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>A cabinet with a still source, whose true field at twelve mics is known from finite elements.</summary>
internal sealed record ReferenceCabinet(Scene Scene, Dictionary<int, int[]> Truth)
{
    /// <summary>That of the horn's compartment in <c>leslie-122</c>: 8 points per wavelength at 16 kHz.</summary>
    public const double UsualSpacingMetres = Bench.SpeedMetresPerSecond / (8 * 16_000);

    private static readonly Surface Board = new("board", [0.15]);

    private static readonly Scene Room = Bench.Empty(new Point(1.1, 0.9), Boundary.Pml, 16_000, 8)
        .Playing(new PulseSignal(4000)).WithStillSource(new Point(0.41, 0.445))
        .WithMics(Enumerable.Range(0, 12).Select(i => new Point(0.05 + (0.09 * i), 0.05 + (0.011 * i))));

    /// <summary>Walls 2 cm thick, with eight slanted openings in each of three sides.</summary>
    public static ReferenceCabinet Louvred { get; } = new(LouvredBox(), ReferenceValues.Louvred);

    /// <summary>A box at 11° to the grid with three slits, whose walls are 0.04 mm thick.</summary>
    public static ReferenceCabinet Thin { get; } = new(
        Room.WithWall(
                Board, 4e-5, new(0.46055, 0.278869), new(0.293674, 0.246432), new(0.21735, 0.639083),
                new(0.806326, 0.753568), new(0.88265, 0.360917), new(0.794304, 0.343744))
            .WithWall(Board, 4e-5, new(0.489999, 0.284594), new(0.597978, 0.305583))
            .WithWall(Board, 4e-5, new(0.627427, 0.311307), new(0.764855, 0.33802)),
        ReferenceValues.Thin);

    /// <summary>The same cabinet, turned about the origin and moved into a domain that just holds it.</summary>
    public ReferenceCabinet Turned(double angleRadians, double marginMetres)
    {
        var turn = Point.Polar(1, angleRadians);
        Point[] all =
        [
            .. Scene.Walls.SelectMany(wall => wall.Paths).SelectMany(path => path)
                .Concat(Scene.Mics.Select(mic => mic.Position)).Select(point => point.Turned(turn)),
        ];
        var low = new Point(all.Min(point => point.X) - marginMetres, all.Min(point => point.Y) - marginMetres);
        var high = new Point(all.Max(point => point.X) + marginMetres, all.Max(point => point.Y) + marginMetres);
        Point Moved(Point point) => point.Turned(turn) - low;
        Scene moved = Scene with
        {
            Compartments = [Scene.Compartments[0] with { SizeMetres = high - low }],
            Walls =
            [
                .. Scene.Walls.Select(wall => wall with
                {
                    Paths = [.. wall.Paths.Select(path => path.Select(Moved).ToImmutableArray())],
                }),
            ],
        };
        return this with
        {
            Scene = moved.WithStillSource(Moved(Scene.Rotors[0].Center))
                .WithMics(Scene.Mics.Select(mic => Moved(mic.Position))),
        };
    }

    /// <summary>The scene on a given grid, with as much of its band as that grid can carry.</summary>
    public Scene On(Scheme scheme, double spacingMetres)
    {
        double maxHz = Math.Min(16_000, Bench.SpeedMetresPerSecond / (8 * spacingMetres));
        Compartment compartment = Scene.Compartments[0] with { SpacingMetres = spacingMetres, MaxFrequencyHz = maxHz };
        return (Scene with { Compartments = [compartment] }).With(scheme).Playing(new PulseSignal(maxHz / 4));
    }

    /// <summary>By frequency, the energy of the error over that of the truth, both summed over the mics.</summary>
    public SortedDictionary<int, double> ErrorsDb(
        Backend backend, Scheme scheme, double spacingMetres, double seconds, double maxHz = double.MaxValue)
    {
        Scene scene = On(scheme, spacingMetres);
        float[][] heard = Bench.Record(scene, backend, seconds);
        SortedDictionary<int, double> errors = [];
        foreach ((int hz, int[] parts) in Truth.Where(entry =>
            entry.Key <= Math.Min(maxHz, scene.Compartments[0].MaxFrequencyHz)))
        {
            double error = 0, energy = 0;
            for (int mic = 0; mic < heard.Length; mic++)
            {
                Complex truth = ReferenceValues.Unit * new Complex(parts[2 * mic], -parts[(2 * mic) + 1]);
                error += Math.Pow(
                    (Bench.Response(heard[mic], (PulseSignal)scene.Input.Signal, hz) - truth).Magnitude, 2);
                energy += Math.Pow(truth.Magnitude, 2);
            }

            errors[hz] = Decibels.FromPower(error / energy);
        }

        return errors;
    }

    private static Scene LouvredBox()
    {
        var sides = Outline.Polyline(
            [new(0.193, 0.771), new(0.193, 0.261), new(0.913, 0.261), new(0.913, 0.771)], closed: false);
        Scene back = Room.WithWall(Board, 0.02, new(0.183, 0.771), new(0.923, 0.771));
        var openings = new Openings(8, 0.02, 0.05, Math.PI / 6);
        return back with { Walls = back.Walls.Add(LouvredPanel.Cut(back.Walls[0], sides, openings)) };
    }
}
