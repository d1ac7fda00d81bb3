using Fdtd.Core.Baking.Convolution;

namespace Fdtd.Core.Baking.Recording;

/// <summary>
/// Estimates how much of a response's energy is still to come, and how much of the recorded part can be dropped. Every
/// figure is a fraction of the mic's energy from the same rotor, summed over the rotors.
/// </summary>
internal sealed class DecayAnalysis
{
    /// <summary>The floor on the energy that a rotor's error is measured against, relative to the loudest.</summary>
    private const double MinRotorEnergy = 1e-4;

    /// <summary>
    /// The smallest ratio of energy from one quarter of the recording to the next that is extrapolated, since a quick
    /// decay may hide a slow one.
    /// </summary>
    private const double MinDecayRatio = 0.3;

    /// <summary>Only these orders hold anything slow enough for the shape of a fade to matter.</summary>
    private const int SlowOrders = 6;

    private const int QuickFadeFrames = 2;

    private readonly OrderTrack[] tracks;
    private readonly Dictionary<int, Energy> wholes;

    /// <summary>By track and then by frame.</summary>
    private readonly double[][] shares;
    private readonly int frames;

    public DecayAnalysis(IEnumerable<OrderTrack> recorded)
    {
        tracks = [.. recorded];
        frames = tracks[0].Meter.Frames.Count;
        wholes = tracks.GroupBy(track => track.Rotor).ToDictionary(
            rotor => rotor.Key, rotor => Energy.Sum(rotor.Select(track => Energy.Sum(track.Meter.Frames))));
        Energy all = Energy.Sum(wholes.Values);
        IsFinite = double.IsFinite(all.White);
        IsSilent = all.White == 0;
        foreach (int rotor in wholes.Keys.ToArray())
        {
            wholes[rotor] += new Energy(MinRotorEnergy * all.Pink, MinRotorEnergy * all.White);
        }

        shares = [.. tracks.Select(track => SharesOf(track, track.Meter.Frames))];
    }

    public bool IsFinite { get; }

    public bool IsSilent { get; }

    /// <summary>The energy of the second half, relative to the first.</summary>
    public double DecayRatio => Between(frames / 2, frames) / Between(0, frames / 2);

    public double LastQuarter => Between(frames - (frames / 4), frames);

    /// <summary>The infrasound in the last quarter.</summary>
    public double LateInfrasound => tracks.Sum(track => SharesOf(track, track.Meter.Infrasound)[^(frames / 4)..].Sum());

    /// <summary>The energy still to come if the decay of the last quarter continues. It may be infinite.</summary>
    public double RemainingEnergy
    {
        get
        {
            double before = Between(frames - (2 * (frames / 4)), frames - (frames / 4));
            double fall = Math.Max(MinDecayRatio, LastQuarter / before);
            return LastQuarter == 0 ? 0 : fall < 1 ? LastQuarter * fall / (1 - fall) : double.PositiveInfinity;
        }
    }

    public double ShareOf(IEnumerable<OrderTrack> some) =>
        some.Sum(track => shares[Array.IndexOf(tracks, track)].Sum());

    /// <summary>The fade-out with the least error. A long one loses ringing, and a short one clicks.</summary>
    public (int Frames, double Loss) BestFade() =>
        Enumerable.Range(1, 3).Select(halvings => Math.Max(QuickFadeFrames, frames >> halvings))
            .Select(fade => (Frames: fade, Loss: Enumerable.Range(0, tracks.Length).Sum(i => LossInFade(i, fade))))
            .MinBy(choice => choice.Loss);

    /// <summary>
    /// Shortens the orders by Lagrangian optimisation: each is cut where the error per frame saved is below a common
    /// threshold, which is raised until the total error reaches the budget.
    /// </summary>
    public Dictionary<OrderTrack, OrderSample[]> Trim(double budget, int fadeFrames)
    {
        double[][] losses = [.. Enumerable.Range(0, tracks.Length).Select(LossByEnd)];
        int EndAt(double[] loss, double price)
        {
            int best = frames;
            for (int end = 0; end <= frames - fadeFrames; end++)
            {
                best = loss[end] + (price * end) < loss[best] + (price * best) ? end : best;
            }

            return best;
        }

        (double low, double high) = (1e-12 * budget, budget);
        while (high > 1.05 * low)
        {
            double price = Math.Sqrt(low * high);
            (low, high) = losses.Sum(loss => loss[EndAt(loss, price)]) <= budget ? (price, high) : (low, price);
        }

        return tracks.Index().ToDictionary(track => track.Item, track => EndAt(losses[track.Index], low) switch
        {
            0 => [],
            int end when end == frames => track.Item.Faded(frames, fadeFrames),
            int end => track.Item.Faded(end + QuickFadeFrames, QuickFadeFrames),
        });
    }

    /// <summary>For each frame, the error of cutting the order there. Keeping all of it adds no error.</summary>
    private double[] LossByEnd(int track)
    {
        double[] clicks = SharesOf(tracks[track], tracks[track].Meter.Clicks);
        double[] infrasound = SharesOf(tracks[track], tracks[track].Meter.Infrasound);
        double[] loss = new double[frames + 1];
        double tail = 0;
        for (int end = frames - 1; end >= 0; end--)
        {
            tail += shares[track][end] + infrasound[end];
            loss[end] = tail + (end == 0 ? 0 : clicks[end]);
        }

        return loss;
    }

    private double LossInFade(int track, int fadeFrames) => tracks[track].Order < SlowOrders
        ? tracks[track].LossInFade(fadeFrames).ShareOf(wholes[tracks[track].Rotor])
        : Enumerable.Range(0, fadeFrames).Sum(i =>
            Math.Pow(1 - OrderTrack.Fade((double)i / fadeFrames), 2) * shares[track][frames - fadeFrames + i]);

    private double[] SharesOf(OrderTrack track, List<Energy> parts)
    {
        Energy whole = wholes[track.Rotor];
        return [.. parts.Select(part => part.ShareOf(whole))];
    }

    private double Between(int from, int end) => shares.Sum(track => new ArraySegment<double>(track)[from..end].Sum());
}
