using Fdtd.Core.Baking.Convolution;
using Fdtd.Core.Geometry;

namespace Fdtd.Core.Baking.Recording;

/// <summary>The response if recording ends now: the wake is split off order 0, and the rest fades out.</summary>
internal sealed class ResponseTruncation
{
    private readonly double rateHz;
    private readonly int leadSamples;
    private readonly (OrderTrack[] Tracks, WakeTerm[] Wake)[] components;
    private readonly DecayAnalysis decay;
    private readonly int fadeFrames;

    public ResponseTruncation(BakePlan plan, ReciprocalRun run)
    {
        (rateHz, leadSamples) = (plan.Band.RateHz, run.LeadSamples);
        double? leakHz = Radiator.Of(plan.Mic).Max(part => part.CornerHz);
        components = Array.ConvertAll(run.Tracks, tracks =>
        {
            (WakeTerm[] wake, OrderTrack left) = tracks[0].WithoutWake(leadSamples, leakHz);
            return ((OrderTrack[])[left, .. tracks[1..]], wake);
        });
        decay = new DecayAnalysis(components.SelectMany(component => component.Tracks));
        (fadeFrames, double fadeLoss) = decay.BestFade();
        Loss = decay.RemainingEnergy + fadeLoss;
    }

    /// <summary>The fraction of the in-band energy that the fade removes or that was not recorded.</summary>
    public double Loss { get; }

    /// <summary>The share that is still sounding below the band.</summary>
    public double Infrasound => decay.LateInfrasound;

    /// <param name="trimmingBudget">The further share that may be lost to make the response smaller.</param>
    public MicResponse Response(double trimmingBudget)
    {
        Dictionary<OrderTrack, OrderSample[]> kept = decay.Trim(trimmingBudget, fadeFrames);
        return new MicResponse(rateHz, leadSamples, Array.ConvertAll(components, component => new ComponentResponse(
            [.. component.Tracks.Select(track => kept[track]).Reverse().SkipWhile(order => order is []).Reverse()],
            component.Wake)));
    }
}
