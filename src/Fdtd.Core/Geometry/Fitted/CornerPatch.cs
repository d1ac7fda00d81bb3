using System.Numerics;
using System.Runtime.CompilerServices;
using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>One corner by itself on a small grid, standing between the nodes just as it does on the real one.</summary>
/// <remarks>
/// With an exact flow s held on the rim, the grid gives a flow p. The error that the corner sends far away is
/// <code>g_mn = Σ_ab K_ab (w_a − w_b) p_m[a] s_n[b]</code>
/// for flows m and n, where w falls from 1 to 0 on a ring round the corner. This is Green's identity: it is 0 if p and
/// s agree on that ring, whatever p does further in.
/// </remarks>
internal sealed class CornerPatch
{
    private const int Flows = 3;

    /// <summary>The radius at which the ring begins, which is clear of all scaled pieces, and its width.</summary>
    private const double InnerCells = 3;
    private const double RingCells = 2.5;

    private readonly SkylineMatrix matrix;
    private readonly int freeCount;

    /// <summary>For each piece, the places of its four unknowns in the arrays here. The free ones come first.</summary>
    private readonly int[] places;

    /// <summary>For each piece, its 4 × 4 stiffness along x and along y, with no correction.</summary>
    private readonly Point[] stiffness;
    private readonly double[] window;
    private readonly double[][] exact;
    private readonly double[][] solved;

    /// <summary>For each exact flow, what g takes of each of the grid's values.</summary>
    private readonly double[][] probes;

    public CornerPatch(Corner corner)
    {
        Corner = corner;
        double inner = InnerCells + (corner.Width / 2);
        double outer = inner + RingCells;
        int half = (int)outer + 3;
        Offset = new Cell((int)corner.Middle.X - half, (int)corner.Middle.Y - half);
        var shift = new Point(Offset.X, Offset.Y);
        Point middle = corner.Middle - shift;
        int across = (2 * half) + 2;
        Point[] wall = Array.ConvertAll(BareWall(corner, 2 * across), point => point - shift);
        var mesh = new CutMesh(across, across, new CutElements(across, across, [wall], isOutside: true));

        List<Unknown> free = [];
        HashSet<Piece> pieces = [];
        for (int node = 0; node < across * across; node++)
        {
            (int y, int x) = Math.DivRem(node, across);
            foreach (Unknown unknown in Radius(x, y) < outer ? mesh.AddNode(x, y) : [])
            {
                free.Add(unknown);
                unknown.Uses.ForEach(use => pieces.Add(use.Piece));
            }
        }

        Pieces = [.. pieces];
        freeCount = free.Count;
        Dictionary<Unknown, int> placeOf = [];
        free.ForEach(unknown => placeOf[unknown] = placeOf.Count);
        places = new int[4 * Pieces.Length];
        stiffness = new Point[16 * Pieces.Length];
        for (int e = 0; e < Pieces.Length; e++)
        {
            mesh.AddCornersOf(Pieces[e].X, Pieces[e].Y);
            for (int i = 0; i < 4; i++)
            {
                placeOf.TryAdd(Pieces[e].Unknowns[i]!, placeOf.Count);
                places[(4 * e) + i] = placeOf[Pieces[e].Unknowns[i]!];
                for (int j = 0; j < 4; j++)
                {
                    stiffness[(16 * e) + (4 * i) + j] = new Point(
                        Pieces[e].StiffnessX(i, j), Pieces[e].StiffnessY(i, j));
                }
            }
        }

        matrix = new SkylineMatrix(freeCount);
        window = new double[placeOf.Count];
        exact = [.. Enumerable.Range(0, Flows).Select(_ => new double[placeOf.Count])];
        solved = [.. Enumerable.Range(0, Flows).Select(_ => new double[placeOf.Count])];
        var map = new CornerMap(corner);
        double unit = Math.Pow(1 + (corner.TurnRadians / Math.PI), -1 / (1 + (corner.TurnRadians / Math.PI)));
        foreach ((Unknown unknown, int place) in placeOf)
        {
            double radius = Radius(unknown.X, unknown.Y);
            window[place] = 0.5 + (0.5 * double.CosPi(Math.Clamp((radius - inner) / (outer - inner), 0, 1)));
            Complex zeta = radius < inner - Math.Sqrt(2)
                ? 0
                : unit * map.At(new Point(unknown.X, unknown.Y) + shift, unknown.Uses[0].Piece.Centroid + shift);
            Complex power = 1;
            Array.ForEach(exact, flow => flow[place] = (power *= zeta).Real);
        }

        probes = Array.ConvertAll(exact, ProbeOf);

        double Radius(int x, int y) => (new Point(x, y) - middle).Length;
    }

    public Corner Corner { get; }

    /// <summary>The real grid's node at this one's origin.</summary>
    public Cell Offset { get; }

    public Piece[] Pieces { get; }

    /// <summary>Finds the grid's flows with the pieces' present scales.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve()
    {
        matrix.Clear();
        for (int flow = 0; flow < Flows; flow++)
        {
            exact[flow].CopyTo(solved[flow], 0);
            solved[flow].AsSpan(0, freeCount).Clear();
        }

        for (int entry = 0; entry < stiffness.Length; entry++)
        {
            (int row, int column) = PlacesOf(entry);
            double value = Pieces[entry / 16].Scale.Dot(stiffness[entry]);
            if (row < freeCount && column <= row)
            {
                matrix.Add(row, column, value);
            }
            else if (row < freeCount && column >= freeCount)
            {
                for (int flow = 0; flow < Flows; flow++)
                {
                    solved[flow][row] -= value * exact[flow][column];
                }
            }
        }

        bool isSolvable = matrix.Factor();
        for (int flow = 0; isSolvable && flow < Flows; flow++)
        {
            matrix.Solve(solved[flow]);
        }

        return isSolvable;
    }

    /// <summary>g for two flows: the grid's energy less the true one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double EnergyError(int m, int n)
    {
        double sum = 0;
        for (int a = 0; a < window.Length; a++)
        {
            sum += (solved[m][a] * probes[n][a]) + (solved[n][a] * probes[m][a]);
        }

        return sum / 2;
    }

    /// <summary>
    /// The energy of two flows in one piece, along x and y. It is how g changes with that piece's scales.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point Energy(int piece, int m, int n)
    {
        Point sum = default;
        for (int entry = 16 * piece; entry < 16 * (piece + 1); entry++)
        {
            (int a, int b) = PlacesOf(entry);
            sum += solved[m][a] * solved[n][b] * stiffness[entry];
        }

        return sum;
    }

    /// <summary>The corner's two faces drawn on straight, with its extension, and closed far behind it.</summary>
    private static Point[] BareWall(Corner corner, double far)
    {
        Point incoming = corner.Outgoing.Turned(Point.Polar(1, corner.TurnRadians));
        Point aside = AirRegion.SkinCells * corner.Ahead.Perpendicular;
        Point tip = corner.Middle + (corner.Extension * corner.Ahead);
        (Point first, Point last) = corner.Width > 0
            ? (corner.First.At, corner.Last.At)
            : (corner.Middle + aside, corner.Middle - aside);
        Point[] sheet = corner.Extension > 0
            ? [corner.Middle + aside, tip + aside, tip - aside, corner.Middle - aside]
            : [];
        return
        [
            first - (far * incoming), first, .. sheet, last, last + (far * corner.Outgoing),
            corner.Middle - (2 * far * corner.Ahead),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ProbeOf(double[] flow)
    {
        var probe = new double[flow.Length];
        for (int entry = 0; entry < stiffness.Length; entry++)
        {
            (int a, int b) = PlacesOf(entry);
            probe[a] -= (stiffness[entry].X + stiffness[entry].Y) * (window[b] - window[a]) * flow[b];
        }

        return probe;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Row, int Column) PlacesOf(int entry) =>
        (places[entry >> 2], places[((entry >> 4) << 2) + (entry & 3)]);
}
