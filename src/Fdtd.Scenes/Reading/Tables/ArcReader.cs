using Fdtd.Core.Description;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads the <c>center</c>, <c>radius</c> and <c>arc</c> of a wall or of mics.</summary>
internal static class ArcReader
{
    public static (Point Center, double RadiusMetres, double FromRadians, double SweepRadians) Read(Section table)
    {
        if (!table.Has("radius"))
        {
            table.Error("radius", $"{table.PathOf("radius")} is missing. A circle or arc needs it.");
        }

        (double from, double to) = table.Has("arc") ? table.Point("arc") : new Point(0, 360);
        double sweep = to >= from ? to - from : to - from + 360;
        if (sweep is < 0.001 or > 360)
        {
            table.Error(
                "arc", $"{table.PathOf("arc")} must span more than 0 and at most 360 degrees, counter-clockwise.");
        }

        (Point center, double radius) = (table.Point("center"), table.Number("radius"));
        return (center, radius, double.DegreesToRadians(from), double.DegreesToRadians(sweep));
    }
}
