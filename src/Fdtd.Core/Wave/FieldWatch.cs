using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>Asks a <see cref="WaveModel"/> for its pressure fields at some times.</summary>
/// <param name="TimesSeconds">In rising order. Each is met at the nearest time step.</param>
/// <param name="Compartments">The indices of the compartments to show; empty for all.</param>
/// <param name="Take">
/// Called from within Process, for each compartment in order of time. Compartments are not in step with each other.
/// </param>
internal sealed record FieldWatch(
    IReadOnlyList<double> TimesSeconds, IReadOnlyList<int> Compartments, Action<FieldFrame> Take)
{
    /// <summary>
    /// If given, the solver runs only for this long before each time, starting from silence, and the mics' signals are
    /// meaningless. The source fades in over the first tenth of the lead.
    /// </summary>
    public double? LeadSeconds { get; init; }
}

/// <summary>A compartment's field at one moment. It is valid only during the call that hands it over.</summary>
/// <param name="Index">The index into the watch's times.</param>
/// <param name="Compartment">The compartment's index.</param>
/// <param name="TimeSeconds">The time of the step that is shown.</param>
/// <param name="Discrete">The compartment's grid and walls.</param>
/// <param name="Field">Read <see cref="StatePart.Pressure"/> from it.</param>
/// <param name="RotorAnglesRadians">
/// The angle of every rotor of the scene; NaN for other compartments and free sources.
/// </param>
internal sealed record FieldFrame(
    int Index, int Compartment, double TimeSeconds, DiscreteCompartment Discrete, IField Field,
    double[] RotorAnglesRadians)
{
    /// <summary>For the scattered field: that with no walls, which is to be taken from <see cref="Field"/>.</summary>
    public IField? Incident { get; init; }
}
