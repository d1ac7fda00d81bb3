using Fdtd.Core.Baking.Convolution;

namespace Fdtd.Core.Baking;

/// <summary>The response to one component of a rotor.</summary>
/// <param name="Orders">gₘ by order and then by sample.</param>
/// <param name="Wake">The slow tail of order 0, as a sum of exponentials.</param>
internal sealed record ComponentResponse(OrderSample[][] Orders, WakeTerm[] Wake);

/// <summary>
/// What one mic hears of the rotors in its compartment, at any angles. A component that is fed s while it turns by θ
/// gives p = Re Σₘ gₘ ∗ (s · e^(imθ)) and its wake, where ∗ is a plain sum over samples at <c>RateHz</c>.
/// </summary>
/// <param name="RateHz">The rate of the samples, which follows from the grid and not from any audio.</param>
/// <param name="LeadSamples">The index of time zero. A band-limited response starts before it.</param>
/// <param name="Components">The responses to the components of each rotor in turn.</param>
internal sealed record MicResponse(double RateHz, int LeadSamples, ComponentResponse[] Components)
{
    public int LongestOrder => Components.SelectMany(part => part.Orders).Select(order => order.Length).Append(0).Max();

    /// <summary>From time zero to the end of the longest order.</summary>
    public double LengthSeconds => Math.Max(0, LongestOrder - LeadSamples) / RateHz;

    /// <summary>The largest number of orders in any component, including order 0.</summary>
    public int Orders => Components.Select(part => part.Orders.Length).Append(0).Max();
}
