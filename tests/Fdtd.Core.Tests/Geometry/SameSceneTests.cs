using System.Collections.Immutable;
using CsCheck;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Tests;

namespace Fdtd.Core.Tests.Geometry;

/// <summary>One physical scene, written in different ways, gives one sound.</summary>
public class SameSceneTests(ITestOutputHelper output)
{
    private const double Cell = 0.01;

    private static readonly Point Size = RandomCabinets.Size;

    private static readonly Dictionary<string, Func<Scene, Scene>> Rewrites = new()
    {
        ["reordered"] = scene => scene with { Walls = [.. scene.Walls.Reverse()] },
        ["reversed"] = scene => EachPath(scene, path => [[.. path.Reverse()]]),
        ["split"] = scene => EachPath(scene, path => [[path[0], Between(path, 0.37)], [Between(path, 0.37), path[1]]]),
        ["with a vertex added"] = scene => EachPath(scene, path => [[path[0], Between(path, 0.6), path[1]]]),
        ["drawn twice"] = scene => scene with { Walls = [.. scene.Walls, .. scene.Walls] },
        ["filled"] = scene => scene with { Walls = [.. scene.Walls.Select(AsFilled)] },
        ["mirrored"] = scene => Moved(scene, point => point with { X = Size.X - point.X }, Size),
        ["transposed"] = scene => Moved(scene, point => new Point(point.Y, point.X), new Point(Size.Y, Size.X)),
        ["in a larger domain"] = scene => Moved(scene, point => point + new Point(7 * Cell, 20 * Cell), 2 * Size),
    };

    public static MatrixTheoryData<Scheme, string> Cases => new(Enum.GetValues<Scheme>(), Rewrites.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void It_sounds_the_same(Scheme scheme, string rewrite)
    {
        Gen<Point> points = Gen.Select(
            RandomCabinets.Uniform(0.131, 0.473), RandomCabinets.Uniform(0.0513, 0.449), (x, y) => new Point(x, y));
        Gen<double> thicknesses = RandomCabinets.OneOf(0, 0.004, 0.03), shares = RandomCabinets.Uniform(0, 1);
        Gen<Wall> walls = Gen.Select(points, points, thicknesses, shares, (a, b, thickness, share) =>
            new Wall { Paths = [[a, b]], ThicknessMetres = thickness, Material = new Surface("board", [share]) });
        using var backend = new CpuBackend(threads: 1);
        double worstDb = double.NegativeInfinity;
        foreach (Wall[] drawn in Seeded.Cases(walls.Array[2, 4], 6))
        {
            Scene scene = Bench.Empty(Size, Boundary.Pml, pointsPerWavelength: 17).With(scheme)
                .Playing(new PulseSignal(800))
                .WithStillSource(new Point(0.07, 0.21)).WithMics(new Point(0.54, 0.33)) with
            { Walls = [.. drawn] };

            float[] first = Bench.Record(scene, backend, seconds: 0.008)[0];
            float[] second = Bench.Record(Rewrites[rewrite](scene), backend, seconds: 0.008)[0];

            worstDb = Math.Max(worstDb, Bench.ErrorDb(second, first));
        }

        output.WriteLine($"{worstDb:0.0} dB");
        Assert.InRange(worstDb, double.NegativeInfinity, -65);
    }

    private static Point Between(ImmutableArray<Point> path, double share) => path[0] + (share * (path[1] - path[0]));

    private static Scene EachPath(Scene scene, Func<ImmutableArray<Point>, ImmutableArray<Point>[]> rewrite) =>
        scene with
        {
            Walls =
            [.. scene.Walls.SelectMany(wall => rewrite(wall.Paths[0]).Select(path => wall with { Paths = [path] }))],
        };

    private static Wall AsFilled(Wall wall)
    {
        (Point a, Point b) = (wall.Paths[0][0], wall.Paths[0][1]);
        Point half = wall.ThicknessMetres / 2 / (b - a).Length * (b - a).Perpendicular;
        return half == default
            ? wall
            : wall with
            {
                Paths =
                [[a - half, b - half, b + half, a + half, a - half]],
                ThicknessMetres = 0,
                Filled = true
            };
    }

    private static Scene Moved(Scene scene, Func<Point, Point> move, Point size) =>
        EachPath(scene, path => [[.. path.Select(move)]])
            .WithStillSource(move(scene.Rotors[0].Center)).WithMics(move(scene.Mics[0].Position)) with
        {
            Compartments = [scene.Compartments[0] with { SizeMetres = size }],
        };
}
