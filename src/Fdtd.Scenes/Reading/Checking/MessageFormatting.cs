using System.Globalization;

namespace Fdtd.Scenes.Reading.Checking;

/// <summary>The pieces that messages are made of, the same in every locale.</summary>
internal static class MessageFormatting
{
    private const int LongestExcerpt = 100;
    private const int MaxListed = 24;

    public static string Show(this double number) =>
        number.ToString(Math.Abs(number) is (>= 1e-4 and < 1e9) or 0 ? "0.######" : "G4", CultureInfo.InvariantCulture);

    /// <summary>A user's text, short enough for a message and with no character that a terminal would obey.</summary>
    public static string Excerpt(string text)
    {
        string shown = text.Length > LongestExcerpt ? text[..LongestExcerpt] + "..." : text;
        return string.Concat(shown.Select(c => char.IsControl(c) ? '?' : c));
    }

    public static string Quote(string text) => $"\"{Excerpt(text)}\"";

    /// <summary>"a, b or c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "or")
    {
        string[] all = [.. items.Take(MaxListed + 1).Select(Excerpt)];
        if (all.Length > MaxListed)
        {
            all[^1] = "others";
        }

        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>The candidate that a word is most likely a misspelling of, if any is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        if (word.Length > SceneLimits.NameLength)
        {
            return null;
        }

        string typed = word.ToLowerInvariant();
        string? nearest = null;
        int min = typed.Length < 6 ? 2 : 3;
        string? longer = null;
        foreach (string candidate in candidates.Where(c => c.Length <= SceneLimits.NameLength))
        {
            string known = candidate.ToLowerInvariant();
            int distance = Distance(typed, known);
            if (distance < min)
            {
                (nearest, min) = (candidate, distance);
            }

            if (typed.Length >= 4 && known.Contains(typed, StringComparison.Ordinal))
            {
                longer ??= candidate;
            }
        }

        return nearest ?? longer;
    }

    /// <summary>"Did you mean ...?" where a candidate is close, and the list of them otherwise.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> candidates) =>
        Nearest(word, candidates) is string nearest ? $"Did you mean {Quote(nearest)}?" : $"Use {List(candidates)}.";

    /// <summary>The edit distance between two words, with a transposition counted as one edit.</summary>
    private static int Distance(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int replaced = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(replaced, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
