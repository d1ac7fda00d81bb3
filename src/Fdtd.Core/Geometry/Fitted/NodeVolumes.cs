namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Shares the air of each piece among the unknowns, which gives the scheme its diagonal mass matrix.</summary>
/// <remarks>
/// Each corner gets one part of its shape function's integral to two parts of a plain quarter. The first alone would
/// starve the far corners of slivers, and the second alone would put more error into the wall's place.
/// <para>
/// That error is of third order: a wall seems c (k Δh)² cells further off, for the part of k that is normal to it. For
/// a wall along the grid, c is close to 0.46 a (1 − a), a being the area of its pieces. Summed over pieces, the same
/// expression holds for any slant. So volume is moved away from the wall by ΔV = −K g with Σ V g = c / 2, which keeps
/// the total and cancels that error.
/// </para>
/// </remarks>
internal static class NodeVolumes
{
    private const double ErrorPerCut = 0.46;

    /// <summary>Adds to the mesh the nodes that volume is moved to.</summary>
    public static void Assign(CutMesh mesh)
    {
        Piece[] changed = [.. Unknowns(mesh).SelectMany(unknown => unknown.Uses)
            .Select(use => use.Piece).Where(piece => !piece.IsPlain).Distinct()];
        IEnumerable<Unknown?> nearWalls = changed.SelectMany(piece => piece.Unknowns).Distinct();
        foreach ((Piece piece, _) in nearWalls.SelectMany(unknown => unknown!.Uses))
        {
            mesh.AddCornersOf(piece.X, piece.Y);
        }

        foreach (Unknown unknown in Unknowns(mesh))
        {
            foreach ((Piece piece, int corner) in unknown.Uses)
            {
                unknown.Volume += ((piece.Share(corner) / 3) + (piece.Area / 6)) * piece.Size.X * piece.Size.Y;
            }
        }

        Dictionary<Unknown, double> potentials = [];
        foreach (Piece piece in changed)
        {
            double error = ErrorPerCut * piece.Area * (1 - piece.Area);
            double potential = error / 2 / piece.Unknowns.Sum(unknown => unknown!.Volume);
            Array.ForEach(piece.Unknowns, unknown =>
                potentials[unknown!] = potentials.GetValueOrDefault(unknown!) + potential);
        }

        foreach ((Unknown unknown, double potential) in potentials)
        {
            foreach ((Piece piece, int corner) in unknown.Uses)
            {
                for (int other = 0; other < 4; other++)
                {
                    piece.Unknowns[other]!.Volume -= piece.Stiffness(other, corner) * potential;
                }
            }
        }
    }

    private static IEnumerable<Unknown> Unknowns(CutMesh mesh) => mesh.Nodes.Values.SelectMany(unknowns => unknowns);
}
