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
}
