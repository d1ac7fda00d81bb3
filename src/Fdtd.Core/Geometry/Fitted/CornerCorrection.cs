using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Scales the stiffness of the few pieces round a corner, so that the flow past it has the true energy.</summary>
/// <remarks>
/// The flow round a corner is singular. Bilinear elements give it too much energy, and that one error spoils the field
/// everywhere. This is the energy correction of Egger, Rüde and Wohlmuth, applied to the two slowest flows and to their
/// product: Newton's method finds the smallest scaling that removes all three errors of a <see cref="CornerPatch"/>.
/// </remarks>
internal sealed class CornerCorrection
{
    /// <summary>Pieces are scaled less and less out to this distance from the corner.</summary>
    private const double ReachCells = 2;

    private const int NewtonSteps = 4;

    /// <summary>A stiffer piece would need added volume to stay stable.</summary>
    private const double MaxScale = 1.5;
    private const double MinScale = 0.05;

    /// <summary>The error that is easiest to remove, since pieces can be softened further than they can be stiffened.</summary>
    private const double EasiestError = 0.15;

    /// <summary>The extensions that are tried for a sharp corner, in cells.</summary>
    private static readonly double[] Extensions = [0, 0.3, 0.6, 0.9, 1.2];

    /// <summary>The pairs of flows, each with how far its error is let stand to keep the scaling small.</summary>
    private static readonly (int M, int N, double Slack)[] Errors =
        [(0, 0, 1e-5), (0, 1, 1e-3), (1, 1, 1e-2)];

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
    public static CornerPatch Find(Corner corner)
    {
        CornerPatch patch = Extensions.Select(length => Math.Min(length, corner.Extension)).Distinct()
            .Select(length => new CornerPatch(corner with { Extension = length }))
            .MinBy(tried => tried.Solve() ? Math.Abs(tried.EnergyError(0, 0) - EasiestError) : double.MaxValue)!;
        var correction = new CornerCorrection(patch);
        for (int step = 0; step < NewtonSteps && (step == 0 || patch.Solve()); step++)
        {
            correction.Improve();
        }

        return patch;
    }

    /// <summary>Gives the real pieces the scales of a patch, except for some rows and columns at the grid's edges.</summary>
    public static void Apply(CornerPatch patch, CutMesh mesh, int margin)
    {
        var shift = new Point(patch.Offset.X, patch.Offset.Y);
        foreach (Piece bare in patch.Pieces.Where(piece => piece.Scale != new Point(1, 1)))
        {
            (int x, int y) = (bare.X + patch.Offset.X, bare.Y + patch.Offset.Y);
            if (x >= margin && y >= margin && x < mesh.Nx - 1 - margin && y < mesh.Ny - 1 - margin
                && mesh.AddCornersOf(x, y).MinBy(piece => (piece.Centroid - bare.Centroid - shift).Length) is { } real)
            {
                real.Scale = new Point(Limited(real.Scale.X * bare.Scale.X), Limited(real.Scale.Y * bare.Scale.Y));
            }
        }
    }

    private static double Limited(double scale) => Math.Clamp(scale, MinScale, MaxScale);

    /// <summary>σ = H Jᵀ (J H Jᵀ + slack)⁻¹ (J σ − g), where σ are the scales less 1 and J is ∂g/∂σ.</summary>
    private void Improve()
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
            return;
        }

        gram.Solve(multipliers);
        for (int k = 0; k < scales.Length; k++)
        {
            double wanted = freedom[k] == 0 ? scales[k] : 1;
            for (int i = 0; i < Errors.Length; i++)
            {
                wanted += freedom[k] * slopes[i][k] * multipliers[i];
            }

            scales[k] = Limited(wanted);
            freedom[k] = scales[k] == wanted ? freedom[k] : 0;
            patch.Pieces[near[k / 2]].Scale = new Point(scales[k & ~1], scales[k | 1]);
        }
    }
}
