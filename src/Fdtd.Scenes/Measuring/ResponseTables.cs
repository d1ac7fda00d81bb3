using System.Globalization;
using System.Numerics;
using Fdtd.Core.Analysis;
using Fdtd.Core.Signals;
using static Fdtd.Scenes.Storage.CsvText;

namespace Fdtd.Scenes.Measuring;

/// <summary>A response as the rows of two CSV files. A cell is empty where there is no figure.</summary>
internal static class ResponseTables
{
    private const int Format = 1;

    /// <summary>A row for each mic and band.</summary>
    public static IEnumerable<string> Bands(ResponseReport report)
    {
        yield return Row(["mic", "band", "hz", .. FigureKind.All.Select(kind => kind.Key), "notes", "format"]);
        foreach (MicFigures mic in report.Mics)
        {
            var bands = mic.Octaves.Select(band => ("octave", band)).Concat(mic.Thirds.Select(band => ("third", band)));
            foreach ((string width, BandFigures band) in bands)
            {
                yield return Row(
                [
                    mic.Name, width, Number(band.Hz), .. FigureKind.All.Select(kind => Number(kind.Of(band))),
                    string.Join("; ", band.Notes), Number(Format),
                ]);
            }
        }
    }

    /// <summary>A row for each frequency, with two or three columns for each mic.</summary>
    public static IEnumerable<string> Transfer(SceneResponse response)
    {
        bool hasFree = response.Mics[0].FreeSamples is not null;
        PulseSpectrum[] heard = [.. response.Mics.Select(mic => response.SpectrumOf(mic))];
        PulseSpectrum[] free = hasFree ? [.. response.Mics.Select(mic => response.SpectrumOf(mic, isFree: true))] : [];
        string[] columns = hasFree ? ["db", "degrees", "insertion_loss_db"] : ["db", "degrees"];
        IEnumerable<string?> Cells(int mic, int bin)
        {
            Complex value = bin < heard[mic].Bins.Length ? heard[mic].Bins[bin] : 0;
            double[] numbers = value == 0 ? [] :
            [
                Decibels.FromAmplitude(value.Magnitude),
                double.RadiansToDegrees(value.Phase),
                hasFree ? Decibels.FromAmplitude((free[mic].Bins[bin] / value).Magnitude) : 0,
            ];
            return columns.Select((_, i) => i < numbers.Length && double.IsFinite(numbers[i])
                ? numbers[i].ToString("0.0000", CultureInfo.InvariantCulture)
                : null);
        }

        IEnumerable<string> names = response.Report.Mics.SelectMany(mic => columns.Select(key => $"{mic.Name}.{key}"));
        yield return Row(["hz", .. names, "format"]);
        int bins = heard.Max(spectrum => spectrum.Bins.Length);
        for (int bin = (int)Math.Ceiling(response.LowestHz / heard[0].BinHz); bin < bins; bin++)
        {
            yield return Row(
                [Number(bin * heard[0].BinHz), .. heard.SelectMany((_, mic) => Cells(mic, bin)), Number(Format)]);
        }
    }
}
