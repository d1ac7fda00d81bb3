using Fdtd.Core.Description;

namespace Fdtd.Core.Media;

/// <summary>
/// The air's own loss as p_tt + 2σ p_t = c² ∇²(p + τ p_t), which weakens a wave by σ/c + τω²/(2c) nepers a metre.
/// </summary>
/// <param name="DecayPerSecond">σ, which stands for nitrogen's relaxation.</param>
/// <param name="RelaxationSeconds">τ, which stands for viscosity and oxygen's relaxation.</param>
internal readonly record struct AirAbsorption(double DecayPerSecond, double RelaxationSeconds)
{
    /// <summary>The fit with the least relative error against ISO 9613-1 over the top four octaves of a band.</summary>
    public static AirAbsorption Fit(Air air, double maxFrequencyHz)
    {
        if (!air.Absorbs)
        {
            return default;
        }

        double uu = 0, uv = 0, vv = 0, u1 = 0, v1 = 0;
        for (int third = 0; third <= 12; third++)
        {
            double share = Math.Pow(2, -third / 3.0);
            double u = 1 / NepersPerMetre(air, share * maxFrequencyHz);
            double v = share * share * u;
            (uu, uv, vv, u1, v1) = (uu + (u * u), uv + (u * v), vv + (v * v), u1 + u, v1 + v);
        }

        double level = Math.Max(0, ((u1 * vv) - (v1 * uv)) / ((uu * vv) - (uv * uv)));
        double riseAtTop = Math.Max(0, (v1 - (level * uv)) / vv);
        double top = Math.Tau * maxFrequencyHz;
        return new(level * air.SpeedMetresPerSecond, 2 * air.SpeedMetresPerSecond * riseAtTop / (top * top));
    }

    /// <summary>The attenuation of a pure tone at sea-level pressure, by the formula of ISO 9613-1.</summary>
    public static double NepersPerMetre(Air air, double frequencyHz)
    {
        double kelvin = air.TemperatureCelsius + 273.15;
        double warmth = kelvin / 293.15;
        double vapourPercent = air.HumidityPercent * Math.Pow(10, 4.6151 - (6.8346 * Math.Pow(273.16 / kelvin, 1.261)));
        double oxygenHz = 24 + (4.04e4 * vapourPercent * (0.02 + vapourPercent) / (0.391 + vapourPercent));
        double nitrogenHz =
            (9 + (280 * vapourPercent * Math.Exp(-4.17 * (Math.Cbrt(1 / warmth) - 1)))) / Math.Sqrt(warmth);
        double squared = frequencyHz * frequencyHz;
        double relaxation = (0.01275 * Math.Exp(-2239.1 / kelvin) / (oxygenHz + (squared / oxygenHz)))
            + (0.1068 * Math.Exp(-3352 / kelvin) / (nitrogenHz + (squared / nitrogenHz)));
        return squared * ((1.84e-11 * Math.Sqrt(warmth)) + (Math.Pow(warmth, -2.5) * relaxation));
    }
}
