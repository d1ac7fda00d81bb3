using System.Collections.Immutable;
using System.Numerics;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;
using Fdtd.Core.Wave;
using FftFlat;

namespace Fdtd.Scenes.Experiments;

/// <summary>One octave's level at evenly spaced angles, counter-clockwise from +x. NaN is a place in a wall.</summary>
internal sealed record PolarBand(double CenterHz, double[] LevelsDb);

/// <summary>What a cabinet radiates in each direction while its rotor stands still.</summary>
/// <remarks>
/// An impulse goes to the rotor, bypassing any drive, crossover or EQ, and omni mics on a circle about its centre
/// record it. 0 dB is an omnidirectional source at 1 m in the open.
/// </remarks>
internal sealed record PolarPattern(double RadiusMetres, double RotorAngleRadians, IReadOnlyList<PolarBand> Bands)
{
    public const int Directions = 180;

    private const int MaxBands = 6;
    private const double LowestBandHz = 31.25;

    /// <summary>The largest change that the last fifth of the recording made to a band's mean level.</summary>
    public double UnsettledDb { get; private init; }

    public static PolarPattern Measure(
        Scene scene, int rotor, double angleRadians, double radiusMetres, double seconds, InMemoryRunner runner)
    {
        Scene bench = Bench(scene, scene.Rotors[rotor], angleRadians, radiusMetres);
        double[] centers = BandCenters(bench);
        (int Direction, Mic Mic)[] ring = Ring(bench, radiusMetres);
        bench = bench with { Mics = [.. ring.Select(place => place.Mic)] };
        if (Placement.Check(bench).Find(finding => finding.IsError) is { } finding)
        {
            throw new InputException($"The polar pattern cannot be measured: {finding.Message}");
        }

        int rate = bench.Output.SampleRateHz;
        var impulse = new Impulse(rate / 50);
        seconds += ((double)impulse.Frames / rate) + (radiusMetres / scene.Air.SpeedMetresPerSecond);
        float[][] responses = runner.Record(bench, seconds, impulse);
        double[][] powers = [.. responses.Select(response => BandPowers(response, centers, rate))];
        PolarBand BandOf(double center, int band)
        {
            double[] levels = [.. Enumerable.Repeat(double.NaN, Directions)];
            foreach ((int mic, (int direction, _)) in ring.Index())
            {
                levels[direction] = Decibels.FromPower(powers[mic][band]);
            }

            return new PolarBand(center, levels);
        }

        double[][] early = [.. responses.Select(whole => BandPowers(whole[..^(whole.Length / 5)], centers, rate))];
        double Change(int band) => Decibels.FromPower(early.Sum(p => p[band]) / powers.Sum(p => p[band]));
        return new PolarPattern(radiusMetres, angleRadians, [.. centers.Select(BandOf)])
        {
            UnsettledDb = Enumerable.Range(0, centers.Length).Max(band => Math.Abs(Change(band))),
        };
    }

    /// <summary>The rotor's compartment alone, with the rotor stopped. Open air is widened to fit the circle.</summary>
    private static Scene Bench(Scene scene, Rotor rotor, double angleRadians, double radiusMetres)
    {
        Compartment compartment = scene.Compartments[rotor.Compartment];
        Point shift = default;
        if (compartment.Boundary is not (Boundary.Rigid or Boundary.Dirichlet))
        {
            // A shift by whole cells leaves the walls on the grid as they were.
            double cell = Grid.For(scene, rotor.Compartment).SpacingMetres;
            double reach = radiusMetres + cell;
            double Room(double center) => cell * Math.Ceiling(Math.Max(0, reach - center) / cell);
            shift = new Point(Room(rotor.Center.X), Room(rotor.Center.Y));
            Point size = new(
                Math.Max(compartment.SizeMetres.X, rotor.Center.X + reach),
                Math.Max(compartment.SizeMetres.Y, rotor.Center.Y + reach));
            compartment = compartment with { SizeMetres = size + shift, Boundary = Boundary.Pml, LayerCells = null };
        }

        ImmutableArray<Point> Shifted(ImmutableArray<Point> path) => [.. path.Select(point => point + shift)];
        return new Scene
        {
            Air = scene.Air,
            Compartments = [compartment],
            Walls =
            [
                .. scene.Walls.Where(wall => wall.Compartment == rotor.Compartment)
                    .Select(wall => wall with { Compartment = 0, Paths = [.. wall.Paths.Select(Shifted)], Slots = [] }),
            ],
            Rotors =
            [
                new Rotor
                {
                    Center = rotor.Center + shift,
                    RadiusMetres = rotor.RadiusMetres,
                    StartAngleRadians = angleRadians,
                    Motor = new Motor { ConstantRpm = 0 },
                    Sources = rotor.Sources,
                },
            ],
            Output = new Output { SampleRateHz = (int)Math.Max(48_000, 3 * compartment.MaxFrequencyHz) },
        };
    }

    private static (int Direction, Mic Mic)[] Ring(Scene bench, double radiusMetres)
    {
        var grid = Grid.For(bench, 0);
        var clearance = new Clearance(bench, 0, grid);
        var walls = new WallMap(bench, 0, grid);
        (int, Mic Mic)[] ring =
        [
            .. Enumerable.Range(0, Directions)
                .Select(i => bench.Rotors[0].Center + Point.Polar(radiusMetres, Math.Tau * i / Directions))
                .Select((position, i) => (i, Mic: new Mic { Name = $"{i}", Position = position }))
                .Where(place => clearance.ObstacleAt(place.Mic.Position) is null)
                .Where(place => walls.CellFor(place.Mic.Position) is not null),
        ];
        return ring is []
            ? throw new InputException(
                $"A circle of {radiusMetres} m lies wholly in walls or beyond them. Lower the circle's radius.")
            : ring;
    }

    /// <summary>The highest of the usual octaves that lie wholly in the compartment's band.</summary>
    private static double[] BandCenters(Scene bench)
    {
        double maxHz = bench.Compartments[0].MaxFrequencyHz;
        double[] centers =
        [
            .. Enumerable.Range(0, 20).Select(octave => Math.ScaleB(LowestBandHz, octave))
                .Where(center => center * Math.Sqrt(2) <= maxHz).TakeLast(MaxBands),
        ];
        return centers is []
            ? throw new InputException($"No octave band lies below max_frequency = {maxHz} Hz. Raise it to 45 or more.")
            : centers;
    }

    /// <summary>The mean of |H|² over each octave. The last quarter fades out, since a cut would splatter.</summary>
    private static double[] BandPowers(float[] response, double[] centersHz, int sampleRateHz)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(response.Length, sampleRateHz / 4));
        double[] work = new double[size + 2];
        for (int n = 0; n < response.Length; n++)
        {
            double shareLeft = 1 - ((double)n / response.Length);
            work[n] = response[n] * Math.Pow(double.SinPi(Math.Min(0.5, 2 * shareLeft)), 2);
        }

        Complex[] bins = new RealFourierTransform(size).Forward(work).ToArray();
        int BinOf(double hz) => (int)Math.Round(hz * size / sampleRateHz);
        return Array.ConvertAll(
            centersHz,
            center => bins[BinOf(center / Math.Sqrt(2))..BinOf(center * Math.Sqrt(2))]
                .Average(h => Math.Pow(h.Magnitude, 2)));
    }

    /// <summary>A single 1, after enough silence to hold what the zero-phase filters put ahead of it.</summary>
    private sealed class Impulse(int silentFrames) : ISampleSource
    {
        private long position;

        public long Frames => silentFrames + 1;

        public int Read(Span<float> buffer)
        {
            int frames = (int)Math.Min(buffer.Length, Frames - position);
            for (int i = 0; i < frames; i++)
            {
                buffer[i] = position++ == silentFrames ? 1 : 0;
            }

            return frames;
        }
    }
}
