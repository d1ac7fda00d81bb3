using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>Makes Skia's SVG look the same in every viewer.</summary>
/// <remarks>
/// Skia places each letter by our font's widths and leaves its shape to whatever font the viewer has. So the letters
/// are drawn as outlines, and the text stays over them, unseen, to be searched, copied and read aloud.
/// </remarks>
internal static class PortableSvg
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly XNamespace Link = "http://www.w3.org/1999/xlink";

    public static string From(Stream skiaOutput, string title)
    {
        XElement root = XElement.Load(skiaOutput);
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");
        var letters = new Dictionary<string, XElement>();
        foreach (XElement text in root.Descendants(Svg + "text").ToList())
        {
            text.Value = text.Value.Trim('\n', '\t');
            text.AddBeforeSelf(Outlines(text, letters));
            text.SetAttributeValue("fill-opacity", 0);
            text.SetAttributeValue("font-family", $"{text.Attribute("font-family")?.Value}, sans-serif");

            // Skia ends these lists with a comma, which strict viewers refuse.
            text.SetAttributeValue("x", string.Join(' ', Numbers(text, "x")));
            text.SetAttributeValue("y", string.Join(' ', Numbers(text, "y")));
        }

        root.AddFirst(
            new XElement(Svg + "title", string.Concat(title.EnumerateRunes().Where(IsAllowedInXml))),
            new XElement(Svg + "defs", letters.Values));
        return root.ToString();
    }

    private static bool IsAllowedInXml(System.Text.Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);

    private static XElement Outlines(XElement text, Dictionary<string, XElement> letters)
    {
        string size = text.Attribute("font-size")!.Value;
        bool bold = text.Attribute("font-weight") is not null;
        string[] xs = Numbers(text, "x");
        string[] ys = Numbers(text, "y");
        using SKFont font = Typefaces.Font(float.Parse(size, CultureInfo.InvariantCulture), bold);
        var group = new XElement(Svg + "g", text.Attribute("transform"), text.Attribute("fill"));
        foreach ((int index, ushort glyph) in font.GetGlyphs(text.Value).Take(xs.Length).Index())
        {
            // The same id is the same shape in every figure, so several can stand in one web page.
            string id = $"{(bold ? "bold" : "regular")}-{size}-{glyph}";
            if (!letters.ContainsKey(id))
            {
                using SKPath shape = font.GetGlyphPath(glyph);
                letters[id] = new(Svg + "path", new XAttribute("id", id), new XAttribute("d", shape.ToSvgPathData()));
            }

            group.Add(new XElement(
                Svg + "use",
                new XAttribute(Link + "href", "#" + id),
                new XAttribute("x", xs[index]),
                new XAttribute("y", ys[Math.Min(index, ys.Length - 1)])));
        }

        return group;
    }

    private static string[] Numbers(XElement text, string name) =>
        text.Attribute(name)!.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
