using Fdtd.Core.Solver;
using ILGPU;

namespace Fdtd.Gpu.Kernels;

/// <summary>A node of a <see cref="TurningZone"/>, with all that it needs of the zone.</summary>
/// <param name="Element">Its south-west element, in the zone's first frame in <see cref="ProblemView.Frames"/>.</param>
/// <param name="Loss">Its ℓ there, or −1 if the frames hold none.</param>
/// <param name="FirstBlend">Where the zone's injections start among those of a step.</param>
/// <param name="Volume">Where its v⁻ is in <see cref="ProblemView.Memories"/>.</param>
internal readonly record struct TurningNode(
    float Share, float Rest, int Element, int ElementStride, int Loss, int FrameLength, int FirstBlend, int Rotors,
    int Volume);

/// <summary>
/// p⁺ = p + ((m v⁻ − b) · (p − p⁻) + Gain · S − Leak · p) / (m v + b), as <see cref="TurningZone"/> defines it.
/// </summary>
/// <remarks>
/// Each node blends its own four elements. That repeats its neighbours' work, with the same bits, and saves a launch.
/// </remarks>
internal static class TurningUpdate
{
    /// <param name="sum">S(u) over the node's own links.</param>
    public static float Next(
        ProblemView problem, TurningNode node, CellRule rule, ArrayView<float> u, int at, int step, float p,
        float before, float sum)
    {
        int firstBlend = (step * problem.InjectionsPerStep) + node.FirstBlend;
        float own = u[at];
        float weights = 0;
        for (int corner = 0; corner < 4; corner++)
        {
            int right = corner & 1;
            int up = corner >> 1;
            float w = 1;
            for (int rotor = 0; rotor < node.Rotors; rotor++)
            {
                w *= Blend(problem, node, firstBlend, rotor, node.Element + (up * node.ElementStride) + right);
            }

            int a = (2 * right) - 1;
            int b = ((2 * up) - 1) * problem.Pitch;
            sum += w * ((2 * ((u[at + a] - own) + (u[at + b] - own))) + (u[at + a + b] - own));
            weights += w;
        }

        float volume = node.Rest + (node.Share * weights);
        float mass = 0.5f * (1 + rule.Keep);
        float loss = (0.5f * (1 - rule.Keep)) + (TurningZone.Floor * (1 - volume) * (1 - volume));
        for (int rotor = 0; node.Loss >= 0 & rotor < node.Rotors; rotor++)
        {
            loss += Blend(problem, node, firstBlend, rotor, node.Loss);
        }

        float momentum = ((mass * problem.Memories[node.Volume]) - loss) * (p - before);
        problem.Memories[node.Volume] = volume;
        return p + ((momentum + (rule.Gain * sum) - (rule.Leak * p)) / ((mass * volume) + loss));
    }

    private static float Blend(ProblemView problem, TurningNode node, int firstBlend, int rotor, int index)
    {
        float sum = 0;
        for (int i = 0; i < TurningZone.FramesPerBlend; i++)
        {
            PlacedInjection blend = problem.Injections[firstBlend + (rotor * TurningZone.FramesPerBlend) + i];
            sum += blend.Amplitude * problem.Frames[(blend.Frame * node.FrameLength) + index];
        }

        return sum;
    }
}
