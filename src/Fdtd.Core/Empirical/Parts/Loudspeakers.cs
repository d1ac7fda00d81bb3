using Fdtd.Core.Description;

namespace Fdtd.Core.Empirical.Parts;

/// <summary>The points on a cabinet's outline whose sound Friesen's stationary loudspeakers play.</summary>
internal static class Loudspeakers
{
    /// <summary>How far a point lies outside its face, so that only the other three faces mirror the sound.</summary>
    private const double ClearanceMetres = 0.001;

    /// <summary>Left and right are as seen from the front.</summary>
    public static IReadOnlyList<Listener> Round(HornAndDrum cabinet, MirrorBox walls, int hornLoudspeakers)
    {
        double front = cabinet.FrontRadians;
        MirrorBox box = walls.ClosedBy(MirrorBox.Around(cabinet.Horn, front, null, null));
        Point forward = MirrorBox.FacesAlongX(front)
            ? new Point(Math.Sign(Math.Cos(front)), 0)
            : new Point(0, Math.Sign(Math.Sin(front)));

        Point On(int face, int side)
        {
            Point way = (face * forward) + (side * forward.Perpendicular);
            static double Pick(double sign, double low, double high) =>
                sign < 0 ? low : sign > 0 ? high : (low + high) / 2;
            return new Point(Pick(way.X, box.Left, box.Right), Pick(way.Y, box.Bottom, box.Top))
                + (face * ClearanceMetres * forward);
        }

        Listener[] horns =
        [
            new("left", On(1, -1), HearsHorn: true, HearsDrum: false),
            new("right", On(1, 1), HearsHorn: true, HearsDrum: false),
            new("rear-left", On(-1, -1), HearsHorn: true, HearsDrum: false),
            new("rear-right", On(-1, 1), HearsHorn: true, HearsDrum: false),
        ];
        Point bass = On(1, 0) - cabinet.Horn.Center + cabinet.Drum.Center;
        return [.. horns[..hornLoudspeakers], new Listener("bass", bass, HearsHorn: false, HearsDrum: true)];
    }
}
