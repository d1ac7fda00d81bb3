namespace Fdtd.Core.Description.Shapes;

/// <summary>A row of openings, evenly spaced between the margins of each side.</summary>
/// <param name="Count">The openings in each side.</param>
/// <param name="WidthMetres">The clear width, at right angles to the way through.</param>
/// <param name="MarginMetres">The length left whole at both ends of a side.</param>
/// <param name="SlantRadians">The way through, counter-clockwise from the side's normal.</param>
internal sealed record Openings(int Count, double WidthMetres, double MarginMetres, double SlantRadians = 0)
{
    /// <summary>The width on the panel's face.</summary>
    public double FaceWidthMetres => WidthMetres / Math.Cos(SlantRadians);

    /// <summary>The distance along a side to the middle of an opening.</summary>
    public double MiddleOf(int index, double sideMetres) =>
        MarginMetres + ((sideMetres - (2 * MarginMetres)) * (index + 0.5) / Count);

    /// <summary>The shortest side that leaves wall between the openings, and at its ends on both faces.</summary>
    public double SideNeededMetres(double thicknessMetres)
    {
        double overhang = Math.Max(0, (thicknessMetres * Math.Abs(Math.Tan(SlantRadians))) - (2 * MarginMetres));
        return (2 * MarginMetres) + (Count * (FaceWidthMetres + overhang));
    }
}
