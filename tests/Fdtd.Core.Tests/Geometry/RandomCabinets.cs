using CsCheck;
using Fdtd.Core.Description;
using Fdtd.Core.Verification;

namespace Fdtd.Core.Tests.Geometry;

/// <summary>Walls of any shape, thickness and surface, on a grid of about 35 by 30 cells.</summary>
internal static class RandomCabinets
{
    public static readonly Point Size = new(0.6, 0.5);

    private static readonly Gen<Surface> Surfaces = Gen.Frequency(
        (1, Gen.Const(Surface.Rigid)),
        (2, Uniform(0, 1).Select(share => new Surface("plain", [share]))),
        (2, Uniform(0, 1).Array[2, 6].Select(bands => new Surface("banded", [.. bands]))));

    public static Gen<double> Uniform(double min, double max) =>
        Gen.Int[0, 10_000].Select(step => min + ((max - min) * step / 10_000));

    public static Gen<double> OneOf(params double[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <param name="boundary">The domain's edge.</param>
    /// <param name="margin">How far from the edge the walls stay; below 0 they may pass through it.</param>
    public static Gen<Scene> Scenes(Boundary boundary, double margin)
    {
        Gen<Point> points = Gen.Select(
            Uniform(margin, Size.X - margin), Uniform(margin, Size.Y - margin), (x, y) => new Point(x, y));
        Gen<double> thicknesses = Gen.Int[0, 2].Select(size => 0.005 * size * size * size);
        Gen<Wall> walls = Gen.Select(points.Array[2, 4], thicknesses, Surfaces, (path, thickness, surface) =>
            new Wall { Paths = [[.. path]], ThicknessMetres = thickness, Material = surface });
        Scene air = Bench.Empty(Size, boundary, pointsPerWavelength: 10);
        return walls.Array[1, 4].Select(all => air with { Walls = [.. all] });
    }

    /// <summary>
    /// Walls whose corners lie on the grid's lines and nodes, on each other, or a hair away: slivers, needles and
    /// touching faces. Some are filled, and some are media.
    /// </summary>
    public static Gen<Scene> AwkwardScenes(Boundary boundary)
    {
        const double Cell = 0.017;
        Gen<double> hairs = OneOf(0, 0, 1e-9, -1e-7, 1e-5, -1.1e-4, 1e-3, Cell / 2);
        Gen<double> Coordinate(int cells) =>
            Gen.Select(Gen.Int[0, cells / 3], hairs, (i, hair) => (3 * i * Cell) + hair);
        Gen<Point> points = Gen.Select(Coordinate(35), Coordinate(29), (x, y) => new Point(x, y));
        Gen<Material> materials = Gen.Frequency(
            (6, Surfaces.Select(surface => (Material)surface)),
            (1, Uniform(250, 700).Select(speed => (Material)new Medium("medium", speed, 1))));
        Gen<Wall> walls = Gen.Select(
            points.Array[2, 3], hairs, OneOf(0, 0, 1e-6, 0.002, Cell), materials, Gen.Int[0, 3],
            (path, hair, thickness, material, kind) => new Wall
            {
                Paths = [kind switch
                {
                    0 => [.. path, path[0] + new Point(hair, 0.003), path[0]],
                    1 => [.. path, path[^2] + new Point(0.004, hair)],
                    _ => [.. path],
                }],
                Filled = kind == 0,
                ThicknessMetres = thickness,
                Material = material,
            });
        Scene air = Bench.Empty(Size, boundary, pointsPerWavelength: 10);
        air = air with { Compartments = [air.Compartments[0] with { SpacingMetres = Cell }] };
        return walls.Array[2, 7].Select(all => air with { Walls = [.. all] });
    }
}
