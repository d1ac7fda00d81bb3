using Fdtd.Core.Description;
using Fdtd.Core.Media;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry;

/// <summary>An admittance at one time step.</summary>
/// <param name="Resistive">The part that does not depend on frequency.</param>
/// <param name="Immediate">The part that acts within one step, which includes the first.</param>
/// <param name="Bank">The index of its branches; −1 if it has none.</param>
internal sealed record Lining(double Resistive, double Immediate, int Bank)
{
    /// <summary>About the largest that it is at any frequency.</summary>
    public double Peak { get; init; }

    /// <summary>The real admittance that absorbs the mean of its bands.</summary>
    public double Mean { get; init; }
}

/// <summary>Turns the admittances of a compartment into coefficients, each only once.</summary>
internal sealed class Linings(double timeStepSeconds)
{
    private readonly Dictionary<Surface, Lining> ofSurfaces = new(ReferenceEqualityComparer.Instance);

    public List<RlcBranches> Banks { get; } = [];

    public Lining Of(Surface surface)
    {
        if (!ofSurfaces.TryGetValue(surface, out Lining? lining))
        {
            lining = ofSurfaces[surface] = Of(AdmittanceFit.For(surface)) with
            {
                Peak = Admittance.Absorbing(surface.Absorption.Max()),
                Mean = Admittance.Absorbing(surface.Absorption.Average()),
            };
        }

        return lining;
    }

    public Lining Of(Admittance admittance)
    {
        if (admittance.Branches.Length == 0)
        {
            return new Lining(admittance.Resistive, admittance.Resistive, Bank: -1);
        }

        (RlcBranches bank, double immediate) = admittance.Discretise(timeStepSeconds);
        Banks.Add(bank);
        return new Lining(admittance.Resistive, immediate, Banks.Count - 1);
    }
}
