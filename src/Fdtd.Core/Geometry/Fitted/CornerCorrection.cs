using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>A corner with its chosen extension, and the centroid and scales of each piece that is scaled.</summary>
internal sealed record ScaledCorner(Corner Corner, (Point Centroid, Point Scale)[] Pieces)
{
    /// <summary>Scales the real pieces, except in some rows and columns at the grid's edges.</summary>
    public void ApplyTo(CutMesh mesh, int margin)
    {
        foreach ((Point centroid, Point scale) in Pieces)
        {
            (int x, int y) = ((int)centroid.X, (int)centroid.Y);
            if (x >= margin && y >= margin && x < mesh.Nx - 1 - margin && y < mesh.Ny - 1 - margin
                && mesh.AddCornersOf(x, y).MinBy(piece => (piece.Centroid - centroid).Length) is { } real)
            {
                real.Scale = new Point(
                    CornerCorrection.Limited(real.Scale.X * scale.X), CornerCorrection.Limited(real.Scale.Y * scale.Y));
            }
        }
    }
}

/// <summary>
/// Scales the stiffness of the few pieces round a corner, so that the flow past it has the true energy.
/// </summary>
/// <remarks>
/// The flow round a corner is singular. Bilinear elements give it too much energy, and that one error spoils the field
/// everywhere. This is the energy correction of Egger, Rüde and Wohlmuth, applied to the three slowest flows and to
/// their products: Newton's method finds the smallest scaling that removes the errors of a <see cref="CornerPatch"/>.
/// </remarks>
internal sealed class CornerCorrection
{
    /// <summary>Pieces are scaled less and less out to this distance from the corner.</summary>
    private const double ReachCells = 2;

    private const int MaxNewtonSteps = 8;

    /// <summary>Newton's method has converged when no scale changes by more than this.</summary>
    private const double SettledChange = 0.02;

    /// <summary>
    /// A correction whose <see cref="Cost"/> is below this is mild enough not to try other extensions.
    /// </summary>
    private const double GoodCost = 0.3;

    /// <summary>A stiffer piece would need added volume to stay stable.</summary>
    private const double MaxScale = 1.5;
    private const double MinScale = 0.1;

    /// <summary>The extension that the end of a sheet needs on average.</summary>
    private const double LikeliestExtension = 0.65;

    /// <summary>The extensions that are tried for a sharp corner, in cells.</summary>
    private static readonly double[] Extensions = [0, 0.3, 0.6, 0.9, 1.2];

    /// <summary>The pairs of flows, each with how far its error is let stand to keep the scaling small.</summary>
    private static readonly (int M, int N, double Slack)[] Errors =
        [(0, 0, 1e-5), (0, 1, 1e-3), (1, 1, 1e-2), (0, 2, 1e-3), (1, 2, 0.03), (2, 2, 0.1)];

    private readonly CornerPatch patch;

    /// <summary>The pieces that are scaled. Scale 2k is along x in the kth of them, and scale 2k + 1 along y.</summary>
    private readonly int[] near;
    private readonly double[] scales;

    /// <summary>H: how readily each scale changes. It is 0 once the scale has reached a limit.</summary>
    private readonly double[] freedom;

    private CornerCorrection(CornerPatch patch)
    {
        this.patch = patch;
        var shift = new Point(patch.Offset.X, patch.Offset.Y);
        var between = new Segment(patch.Corner.First.At - shift, patch.Corner.Last.At - shift);
        double Nearness(Piece piece) => 1 - (between.DistanceTo(piece.Centroid) / ReachCells);
        near = [.. Enumerable.Range(0, patch.Pieces.Length).Where(piece => Nearness(patch.Pieces[piece]) > 0)];
        scales = new double[2 * near.Length];
        freedom = new double[2 * near.Length];
        for (int k = 0; k < scales.Length; k++)
        {
            // A small piece holds little energy, and is scaled as much as a large one beside it.
            Piece piece = patch.Pieces[near[k / 2]];
            (scales[k], freedom[k]) = (1, Nearness(piece) / (piece.Area + 0.1));
        }
    }

    /// <summary>Chooses a corner's extension, up to the one that it has, and scales the pieces of its patch.</summary>
    public static ScaledCorner Find(Corner corner)
    {
        // The thinner the wall, the more of it the grid loses.
        double likeliest = LikeliestExtension * (corner.TurnRadians / Math.PI) * Math.Max(0, 1 - corner.Width);
        IEnumerable<double> lengths = Extensions.Select(length => Math.Min(length, corner.Extension)).Distinct()
            .OrderBy(length => Math.Abs(length - likeliest));
        (CornerPatch? best, double lowest) = (null, double.MaxValue);
        foreach (double length in lengths.TakeWhile(_ => lowest > GoodCost))
        {
            var patch = new CornerPatch(corner with { Extension = length });
            double cost = patch.Solve() ? new CornerCorrection(patch).Minimise() : double.MaxValue;
            (best, lowest) = best is null || cost < lowest ? (patch, cost) : (best, lowest);
        }

        var shift = new Point(best!.Offset.X, best.Offset.Y);
        return new ScaledCorner(
            best.Corner,
            [
                .. best.Pieces.Where(piece => piece.Scale != new Point(1, 1))
                    .Select(piece => (piece.Centroid + shift, piece.Scale)),
            ]);
    }

    public static double Limited(double scale) => Math.Clamp(scale, MinScale, MaxScale);

    /// <summary>Scales the pieces of a patch that has been solved, and gives the cost that remains.</summary>
    private double Minimise()
    {
        double change = double.MaxValue;
        for (int step = 0; step < MaxNewtonSteps && change > SettledChange; step++)
        {
            change = Improve();
            if (!patch.Solve())
            {
                return double.MaxValue;
            }
        }

        return Cost();
    }

    /// <summary>The squares of the errors that are left, each over its slack, and of the scales' logarithms.</summary>
    private double Cost() => Errors.Sum(error => Math.Pow(patch.EnergyError(error.M, error.N), 2) / error.Slack)
        + (scales.Sum(scale => Math.Pow(Math.Log(scale), 2)) / 10);

    /// <summary>σ = H Jᵀ (J H Jᵀ + slack)⁻¹ (J σ − g), where σ are the scales less 1 and J is ∂g/∂σ.</summary>
    /// <returns>The largest change of a scale.</returns>
    private double Improve()
    {
        var slopes = new double[Errors.Length][];
        var multipliers = new double[Errors.Length];
        var gram = new SkylineMatrix(Errors.Length);
        for (int i = 0; i < Errors.Length; i++)
        {
            (int m, int n, double slack) = Errors[i];
            (slopes[i], multipliers[i]) = (new double[scales.Length], -patch.EnergyError(m, n));
            gram.Add(i, i, slack);
            for (int k = 0; k < scales.Length; k++)
            {
                Point energy = patch.Energy(near[k / 2], m, n);
                slopes[i][k] = freedom[k] == 0 ? 0 : k % 2 == 0 ? energy.X : energy.Y;
                multipliers[i] += slopes[i][k] * (scales[k] - 1);
                for (int j = 0; j <= i; j++)
                {
                    gram.Add(i, j, slopes[i][k] * freedom[k] * slopes[j][k]);
                }
            }
        }

        if (!gram.Factor() || !double.IsFinite(multipliers.Sum()))
        {
            return 0;
        }

        gram.Solve(multipliers);
        double change = 0;
        for (int k = 0; k < scales.Length; k++)
        {
            double wanted = freedom[k] == 0 ? scales[k] : 1;
            for (int i = 0; i < Errors.Length; i++)
            {
                wanted += freedom[k] * slopes[i][k] * multipliers[i];
            }

            // The energy falls ever faster as a piece is softened, so a long step that way would overshoot.
            double next = Limited(Math.Max(wanted, 0.6 * scales[k]));
            change = Math.Max(change, Math.Abs(next - scales[k]));
            (scales[k], freedom[k]) = (next, next is MinScale or MaxScale ? 0 : freedom[k]);
            patch.Pieces[near[k / 2]].Scale = new Point(scales[k & ~1], scales[k | 1]);
        }

        return change;
    }
}
