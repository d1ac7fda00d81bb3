namespace Fdtd.Core.Solver;

/// <summary>The equations of <see cref="TurningZone"/> in double precision, for <see cref="ReferenceField"/>.</summary>
internal static class ReferenceTurningZones
{
    /// <param name="problem">Its zones are stepped.</param>
    /// <param name="field">Its pressures and rules are read, and its volumes are advanced.</param>
    /// <param name="blends">The injections of all zones for this step.</param>
    /// <param name="sums">S(u) over each node's own links.</param>
    /// <param name="next">Gets p⁺ at the nodes that turn.</param>
    public static void Step(
        DiscreteProblem problem, ReferenceField field, ReadOnlySpan<SourceInjection> blends, double[] sums,
        double[] next)
    {
        double[] now = field.StateOf(StatePart.Pressure), before = field.StateOf(StatePart.PreviousPressure);
        IReadOnlyList<double> u = field.Fitted!.U;
        Span<double> volumes = field.StateOf(StatePart.TurningVolume);
        foreach (TurningZone zone in problem.Zones)
        {
            for (int node = 0; node < zone.Nodes; node++)
            {
                if (zone.Shares[node] == 0)
                {
                    continue;
                }

                (int y, int x) = Math.DivRem(node, zone.Width);
                int i = ((zone.Bottom + y) * problem.Nx) + zone.Left + x;
                (double volume, double sum, double loss) = (zone.Rests[node], sums[i], 0);
                for (int corner = 0; corner < 4; corner++)
                {
                    (int right, int up) = (corner & 1, corner >> 1);
                    (int a, int b) = ((2 * right) - 1, ((2 * up) - 1) * problem.Nx);
                    double w = 1;
                    for (int rotor = 0; rotor < zone.Rotors; rotor++)
                    {
                        w *= Blend(zone, blends, rotor, ((y + up) * zone.ElementStride) + x + right);
                    }

                    volume += zone.Shares[node] * w;
                    sum += w * ((2 * u[i + a]) + (2 * u[i + b]) + u[i + a + b] - (5 * u[i]));
                }

                for (int rotor = 0; zone.HasLoss && rotor < zone.Rotors; rotor++)
                {
                    loss += Blend(zone, blends, rotor, zone.LossOffset + node);
                }

                CellRule rule = field.Rules[i];
                double mass = (1.0 + rule.Keep) / 2;
                loss += ((1.0 - rule.Keep) / 2) + (TurningZone.Floor * (1 - volume) * (1 - volume));
                double impulse = (((mass * volumes[node]) - loss) * (now[i] - before[i])) + (rule.Gain * sum)
                    - (rule.Leak * now[i]);
                next[i] = now[i] + (impulse / ((mass * volume) + loss));
                volumes[node] = volume;
            }

            blends = blends[zone.Blends..];
            volumes = volumes[zone.Nodes..];
        }
    }

    private static double Blend(TurningZone zone, ReadOnlySpan<SourceInjection> blends, int rotor, int index)
    {
        double sum = 0;
        foreach (SourceInjection blend in blends.Slice(rotor * TurningZone.FramesPerBlend, TurningZone.FramesPerBlend))
        {
            sum += (double)blend.Amplitude * zone.Frames[blend.Patch][index];
        }

        return sum;
    }
}
