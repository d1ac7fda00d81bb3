using System.Globalization;
using Fdtd.Core;

namespace Fdtd.Scenes.Batches;

/// <summary>A scene key and the values that a batch gives it, each written as <c>--set</c> takes it.</summary>
internal sealed record Sweep(string Key, IReadOnlyList<string> Values)
{
    /// <summary>Reads KEY=A,B,C, where any item may be a range FROM:TO:STEP.</summary>
    public static Sweep Parse(string text)
    {
        InputException Refusal(string reason) => new($"The batch's sweep {text}: {reason}");

        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] key, string list])
        {
            throw Refusal("write KEY=A,B,C or KEY=FROM:TO:STEP, such as rotors.0.rpm=40,400.");
        }

        List<string> values = [];
        foreach (string item in Items(list) ?? throw Refusal("a bracket or a quotation mark is not closed."))
        {
            values.AddRange(item.Length > 0 ? Expand(item, Refusal) : throw Refusal("one of the values is empty."));
            if (values.Count > BatchPlan.MaxJobs)
            {
                throw Refusal($"a batch has at most {BatchPlan.MaxJobs} jobs. Take fewer values.");
            }
        }

        return values.CountBy(value => value).FirstOrDefault(count => count.Value > 1).Key is { } repeated
            ? throw Refusal($"{repeated} is there twice. Commas part the values, so write decimals with a point.")
            : new Sweep(key, values);
    }

    /// <summary>Splits at the commas outside brackets and quotes. Null if one of those is left open.</summary>
    private static List<string>? Items(string list)
    {
        List<string> items = [];
        (int start, int depth, char? quote) = (0, 0, null);
        for (int i = 0; i < list.Length; i++)
        {
            char c = list[i];
            if (quote is not null)
            {
                i += quote == '"' && c == '\\' ? 1 : 0;
                quote = c == quote ? null : quote;
            }
            else if (c is '"' or '\'' && (depth > 0 || list.AsSpan(start..i).IsWhiteSpace()))
            {
                // Within a bare word, as in Tom's.wav, it is only a letter.
                quote = c;
            }
            else if (c == ',' && depth == 0)
            {
                items.Add(list[start..i].Trim());
                start = i + 1;
            }
            else
            {
                depth += c is '[' or '{' ? 1 : c is ']' or '}' ? -1 : 0;
            }
        }

        return depth == 0 && quote is null ? [.. items, list[start..].Trim()] : null;
    }

    /// <summary>In decimal arithmetic, so that steps of 0.1 give 0.3 and reach their end.</summary>
    private static IEnumerable<string> Expand(string item, Func<string, InputException> refusal)
    {
        decimal?[] numbers = [.. item.Split(':').Select(Number)];
        if (numbers.Length == 1 || numbers.Contains(null))
        {
            return [item];
        }

        if (numbers is not [{ } from, { } to, { } step] || step == 0 || Math.Sign(to - from) == -Math.Sign(step))
        {
            throw refusal($"{item} is no range. Write FROM:TO:STEP, with a step that leads from the one to the other.");
        }

        if (Math.Abs(to - from) >= Math.Abs(step) * BatchPlan.MaxJobs)
        {
            throw refusal($"a batch has at most {BatchPlan.MaxJobs} jobs. Take larger steps.");
        }

        return Enumerable.Range(0, (int)((to - from) / step) + 1)
            .Select(i => (from + (i * step)).ToString("0.############################", CultureInfo.InvariantCulture));
    }

    private static decimal? Number(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && Math.Abs(value) < 1e18m
            ? value
            : null;
}
