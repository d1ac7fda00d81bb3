namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Moves volume to the unknowns that have too little, so that the scheme is stable for any geometry.</summary>
/// <remarks>
/// The time step holds while a V − K is positive semidefinite, a being the largest eigenvalue that it allows. That is
/// shown piece by piece: each unknown's a V is split among its pieces, and each piece's part must outweigh its own
/// stiffness. An unknown that falls short, as in a sliver, borrows volume from its neighbours, so that the total stays
/// true. What they cannot lend is added.
/// </remarks>
internal static class StabilityBound
{
    /// <summary>The largest eigenvalue of V⁻¹K in open air.</summary>
    public const double OpenAirEigenvalue = 16.0 / 3;

    /// <summary>No piece needs more than this many times its diagonal, since it has four unknowns.</summary>
    private const double MaxRatio = 4;

    /// <summary>
    /// A whole element needs 1.6 times its diagonal. An unknown lends only from what it has above this.
    /// </summary>
    private const double LendingRatio = 1.7;

    private const int Rounds = 6;

    public static void Enforce(CutMesh mesh, double maxEigenvalue)
    {
        Dictionary<Unknown, Budget> budgets = [];
        HashSet<Piece> pieces = [];
        foreach (Unknown unknown in mesh.Nodes.Values.SelectMany(unknowns => unknowns))
        {
            Budget budget = budgets[unknown] = new Budget(unknown, maxEigenvalue);
            foreach ((Piece piece, int corner) in unknown.Uses)
            {
                budget.Reserved += piece.IsPlain ? OpenAirEigenvalue / 4 : 0;
                if (!piece.IsPlain)
                {
                    budget.Diagonal += piece.Stiffness(corner, corner);
                    pieces.Add(piece);
                }
            }
        }

        var scratch = new SkylineMatrix(4);
        for (int round = 0; round <= Rounds; round++)
        {
            bool isStable = true;
            foreach (Piece piece in pieces)
            {
                Budget[] corners = Array.ConvertAll(piece.Unknowns, unknown => budgets[unknown!]);
                double floor = LowestRatio(piece, corners, scratch);
                Array.ForEach(corners, budget => budget.NeededRatio = Math.Max(budget.NeededRatio, floor));
                isStable &= floor == 0;
            }

            if (isStable)
            {
                return;
            }

            // All loans of a round are worked out from the same state, so that the order of the nodes does not matter.
            foreach (Budget budget in budgets.Values)
            {
                budget.Borrow(round < Rounds ? budgets : null);
            }

            foreach (Budget budget in budgets.Values)
            {
                budget.Settle();
            }
        }
    }

    /// <summary>The ratio to which the piece's poorest corners must be raised; 0 if they have enough.</summary>
    private static double LowestRatio(Piece piece, Budget[] corners, SkylineMatrix matrix)
    {
        if (IsStable(0))
        {
            return 0;
        }

        (double low, double high) = (0, MaxRatio);
        for (int halving = 0; halving < 12; halving++)
        {
            (low, high) = IsStable((low + high) / 2) ? (low, (low + high) / 2) : ((low + high) / 2, high);
        }

        return high;

        bool IsStable(double floor)
        {
            matrix.Clear();
            for (int i = 0; i < 4; i++)
            {
                matrix.Add(i, i, Math.Max(floor, corners[i].Ratio) * piece.Stiffness(i, i));
                for (int j = 0; j <= i; j++)
                {
                    matrix.Add(i, j, -piece.Stiffness(i, j));
                }
            }

            return matrix.Factor();
        }
    }

    /// <summary>What an unknown has of a V for the pieces that are not plain air.</summary>
    private sealed class Budget(Unknown unknown, double maxEigenvalue)
    {
        private readonly double area = unknown.Uses.Sum(use => use.Piece.Area);
        private double borrowed;
        private double lent;

        /// <summary>The part of a V that its plain pieces need.</summary>
        public double Reserved { get; set; }

        /// <summary>The sum of the other pieces' stiffness at this unknown.</summary>
        public double Diagonal { get; set; }

        /// <summary>Each of those pieces gets this many times its own part of the diagonal.</summary>
        public double Ratio => ((maxEigenvalue * unknown.Volume) - Reserved) / Diagonal;

        public double NeededRatio { get; set; }

        private double Spare => Math.Max(0, Surplus(Math.Max(LendingRatio, NeededRatio)));

        public void Borrow(Dictionary<Unknown, Budget>? lenders)
        {
            borrowed = Math.Max(0, -Surplus(NeededRatio));
            if (borrowed == 0 || lenders is null)
            {
                return;
            }

            // A lender offers each neighbour in each piece a part of what it can spare, so that it cannot overspend.
            List<(Budget Lender, double Offer)> offers = [];
            foreach ((Piece piece, int corner) in unknown.Uses)
            {
                for (int other = 0; other < 4; other++)
                {
                    if (other != corner && piece.Unknowns[other] is { } neighbour && lenders[neighbour] is var lender)
                    {
                        offers.Add((lender, lender.Spare * piece.Area / (3 * lender.area)));
                    }
                }
            }

            double offered = offers.Sum(offer => offer.Offer);
            borrowed = Math.Min(borrowed, offered);
            offers.ForEach(offer => offer.Lender.lent += offer.Offer == 0 ? 0 : borrowed * offer.Offer / offered);
        }

        public void Settle()
        {
            unknown.Volume += borrowed - lent;
            (borrowed, lent, NeededRatio) = (0, 0, 0);
        }

        /// <summary>The volume that it has beyond what a ratio needs.</summary>
        private double Surplus(double ratio) => unknown.Volume - ((Reserved + (ratio * Diagonal)) / maxEigenvalue);
    }
}
