using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Marks the elements that turning walls sweep, and tabulates their weights by angle.</summary>
/// <remarks>
/// Only whole, plain elements are weighted. One that a still wall cuts keeps its air, so that wall stays exact. Rotors
/// whose rectangles overlap share a zone.
/// </remarks>
internal sealed class TurningZones
{
    private readonly List<(TurningWalls[] Rotors, TurningZone Zone)> zones = [];
    private readonly CutMesh mesh;

    /// <summary>Adds the swept elements to the mesh.</summary>
    public TurningZones(TurningWalls[] rotors, Grid grid, CutMesh mesh)
    {
        this.mesh = mesh;
        int margin = Math.Max(2, grid.LayerCells);
        foreach (TurningWalls rotor in rotors)
        {
            TurningWalls[] group = [rotor];
            while (zones.FindIndex(other => Overlap(other.Zone, Round(group, grid))) is int index and >= 0)
            {
                group = [.. zones[index].Rotors, .. group];
                zones.RemoveAt(index);
            }

            zones.Add((group, Round(group, grid)));
            foreach ((int x, int y) in ElementsOf(Round([rotor], grid)))
            {
                double radius = (new Point(x + 0.5, y + 0.5) - rotor.Center).Length;
                if (radius >= rotor.InnerCells && radius < rotor.OuterCells
                    && Math.Min(x, y) >= margin && x < grid.Nx - 1 - margin && y < grid.Ny - 1 - margin
                    && mesh.AddCornersOf(x, y) is [{ IsPlain: true } piece])
                {
                    piece.IsTurning = true;
                }
            }
        }
    }

    /// <summary>
    /// Each rotor, in the order of the zones' injections, with the index of its first frame in its zone.
    /// </summary>
    public IEnumerable<(TurningWalls Walls, int FirstFrame)> Rotors => zones.SelectMany(
        entry => entry.Rotors.Select((rotor, i) => (rotor, entry.Rotors.Take(i).Sum(other => other.Angles))));

    /// <summary>The memory of a rotor's frames, which the problem and the back end each hold.</summary>
    public static double Bytes(TurningWalls rotor, Grid grid)
    {
        TurningZone zone = Round([rotor], grid);
        return 2.0 * sizeof(float) * rotor.Angles * zone.ElementStride * (zone.Height + 1.0) * (zone.HasLoss ? 2 : 1);
    }

    /// <summary>Builds the zones, once the unknowns have their volumes.</summary>
    /// <param name="minShare">The least volume that a whole element needs at each of its corners to be stable.</param>
    public TurningZone[] Build(double courant, double minShare) =>
        [.. zones.Select(entry => Build(entry.Rotors, entry.Zone, courant, minShare))];

    /// <summary>The rectangle of nodes round some rotors, with nothing in it yet.</summary>
    private static TurningZone Round(TurningWalls[] rotors, Grid grid)
    {
        const int Align = TurningZone.Alignment;
        int left = (int)Math.Max(0, rotors.Min(rotor => rotor.Center.X - rotor.OuterCells - 0.5)) / Align * Align;
        int bottom = (int)Math.Max(1, rotors.Min(rotor => rotor.Center.Y - rotor.OuterCells - 0.5));
        int right = (int)Math.Min(grid.Nx - 2, rotors.Max(rotor => rotor.Center.X + rotor.OuterCells + 0.5));
        int top = (int)Math.Min(grid.Ny - 2, rotors.Max(rotor => rotor.Center.Y + rotor.OuterCells + 0.5));
        return new TurningZone
        {
            Left = left,
            Bottom = bottom,
            Width = Math.Max(0, right - left + Align) / Align * Align,
            Height = Math.Max(0, top - bottom + 1),
            Rotors = rotors.Length,
            HasLoss = rotors.Any(rotor => rotor.Absorbs),
        };
    }

    private static bool Overlap(TurningZone a, TurningZone b) =>
        a.Left <= b.Left + b.Width && b.Left <= a.Left + a.Width
        && a.Bottom <= b.Bottom + b.Height && b.Bottom <= a.Bottom + a.Height;

    /// <summary>The lower left nodes of the elements that lie wholly in a zone.</summary>
    private static IEnumerable<Cell> ElementsOf(TurningZone zone) =>
        from y in Enumerable.Range(zone.Bottom, Math.Max(0, zone.Height - 1))
        from x in Enumerable.Range(zone.Left, Math.Max(0, zone.Width - 1))
        select new Cell(x, y);

    private TurningZone Build(TurningWalls[] rotors, TurningZone zone, double courant, double minShare)
    {
        zone = zone with { Shares = new float[zone.Nodes], Rests = new float[zone.Nodes] };
        List<(int Index, Point At)> elements = [];
        List<(int Index, Point At, double LossPerAdmittance)> nodes = [];
        for (int node = 0; node < zone.Nodes; node++)
        {
            (int y, int x) = Math.DivRem(node, zone.Width);
            var at = new Point(zone.Left + x, zone.Bottom + y);
            if (at.X >= mesh.Nx
                || mesh.UnknownsAt(zone.Left + x, zone.Bottom + y) is not [{ IsTurning: true } unknown, ..])
            {
                continue;
            }

            // Beside a still wall, the volume above the least that is stable may be what keeps a sliver stable.
            double share = unknown.Uses.TrueForAll(use => use.Piece.IsPlain) ? 0.25 : minShare / unknown.Volume;
            zone.Shares[node] = (float)share;
            zone.Rests[node] = (float)Math.Max(0, 1 - (share * unknown.Uses.Count(use => use.Piece.IsTurning)));
            nodes.Add((zone.LossOffset + node, at, courant / 2 / unknown.Volume));
            if (unknown.Uses.Exists(use => use is { Corner: 0, Piece.IsTurning: true }))
            {
                elements.Add((((y + 1) * zone.ElementStride) + x + 1, at + new Point(0.5, 0.5)));
            }
        }

        return zone with
        {
            Frames = [.. rotors.SelectMany(rotor =>
                ParallelEnumerable.Range(0, rotor.Angles).AsOrdered().Select(i => Frame(rotor, i)))],
        };

        float[] Frame(TurningWalls rotor, int angle)
        {
            var frame = new float[zone.FrameLength];
            var back = Point.Polar(1, -Math.Tau * angle / rotor.Angles);
            foreach ((int index, Point at) in elements)
            {
                frame[index] = Math.Max(TurningZone.Floor, (float)rotor.At(at, back).Air);
            }

            foreach ((int index, Point at, double lossPerAdmittance) in rotor.Absorbs ? nodes : [])
            {
                frame[index] = (float)(lossPerAdmittance * rotor.At(at, back).Admittance);
            }

            return frame;
        }
    }
}
