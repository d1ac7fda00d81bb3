using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Fdtd.Core;
using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Reading.Drawings;

/// <summary>Copies a drawing's groups, shapes and styles, with each clone written out, and nothing else.</summary>
/// <remarks>
/// The SVG library sees only this copy, so it meets no link to follow. It passes over a number that it cannot read,
/// so the numbers are checked here.
/// </remarks>
internal sealed partial class PlainSvg
{
    /// <summary>The attribute of the copy that holds the name of a layer, group or shape.</summary>
    public const string NameAttribute = "data-name";

    private const string Number = @"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly XName InkscapeLabel = "{http://www.inkscape.org/namespaces/inkscape}label";
    private static readonly XName Link = "{http://www.w3.org/1999/xlink}href";

    private readonly string path;
    private readonly SkippedParts skipped;
    private readonly Dictionary<string, XElement> originals = [];
    private readonly HashSet<string> idsCopied = [];
    private int elements;
    private long characters;

    private PlainSvg(string path, SkippedParts skipped) => (this.path, this.skipped) = (path, skipped);

    public static XElement Of(XDocument document, string path, SkippedParts skipped)
    {
        var plain = new PlainSvg(path, skipped);
        foreach (XAttribute id in document.Descendants().Attributes("id"))
        {
            plain.originals.TryAdd(id.Value, id.Parent!);
        }

        XElement root = plain.Copy(document.Root!, 0)!;
        root.AddFirst(new XElement(Svg + "style", plain.StylesOf(document)));
        return root;
    }

    private static Regex? SyntaxOf(string attribute) => attribute switch
    {
        "x" or "y" or "width" or "height" or "cx" or "cy" or "r" or "rx" or "ry" or "x1" or "y1" or "x2" or "y2"
            or "stroke-width" => Length(),
        "viewBox" => FourNumbers(),
        "points" => Pairs(),
        "d" => PathData(),
        "transform" => Transforms(),
        _ => null,
    };

    private string StylesOf(XDocument document)
    {
        string sheet = string.Join(
            '\n', document.Descendants().Where(e => e.Name.LocalName == "style").Select(e => e.Value));
        if (sheet.Contains("@import", StringComparison.OrdinalIgnoreCase)
            || document.Nodes().OfType<XProcessingInstruction>().Any(node => node.Target == "xml-stylesheet")
            || document.Descendants().Any(element => element.Name.LocalName == "link"))
        {
            skipped.Add("linked style sheet");
        }

        // An @ that is left is part of a name or of a string, and is dropped so that no rule can start with one.
        sheet = AtRule().Replace(sheet, "").Replace("@", "", StringComparison.Ordinal);
        long selectors = sheet.Count(c => c is '{' or ',');
        return selectors * elements <= SceneLimits.DrawingStyleTests && sheet.Length <= SceneLimits.FileBytes
            ? sheet
            : throw Refusal(document.Root!, "its style sheet is too large. Save it with styles as attributes");
    }

    private XElement? Copy(XElement element, int depth)
    {
        if (++elements > SceneLimits.DrawingElements || depth > SceneLimits.DrawingDepth
            || characters > SceneLimits.DrawingBytes)
        {
            throw Refusal(element, "with its clones written out, it is past the limits of a drawing. Use fewer clones");
        }

        bool isSvg = element.Name.Namespace == Svg || element.Name.Namespace == XNamespace.None;
        switch (isSvg ? element.Name.LocalName : "")
        {
            case "path" or "rect" or "circle" or "ellipse" or "line" or "polyline" or "polygon":
                return Shell(element, element.Name.LocalName);
            case "svg":
                return Shell(element, "svg", element.Elements().Select(child => Copy(child, depth + 1)));
            case "g" or "a":
                return Shell(element, "g", element.Elements().Select(child => Copy(child, depth + 1)));
            case "switch":
                return Shell(element, "g", element.Elements()
                    .Where(child => child.Attribute("requiredExtensions") is null)
                    .Select(child => Copy(child, depth + 1)).OfType<XElement>().Take(1));
            case "use":
                return Clone(element, depth);
            case "text" or "flowRoot":
                skipped.Add("text");
                return null;
            case "image" or "foreignObject":
                skipped.Add("image");
                return null;
            default:
                return null;
        }
    }

    private XElement? Clone(XElement use, int depth)
    {
        string link = (use.Attribute("href") ?? use.Attribute(Link))?.Value.Trim() ?? "";
        if (link is not ['#', .. string id] || !originals.TryGetValue(id, out XElement? original))
        {
            skipped.Add(link is ['#', ..] ? "broken clone" : "linked file");
            return null;
        }

        XElement? copy = original.Name.LocalName == "symbol"
            ? Shell(original, "svg", original.Elements().Select(child => Copy(child, depth + 1)))
            : Copy(original, depth + 1);
        XElement group = Shell(use, "g");
        foreach (XAttribute size in copy?.Name.LocalName == "svg" ? group.Attributes() : [])
        {
            if (size.Name.LocalName is "width" or "height")
            {
                copy!.SetAttributeValue(size.Name, size.Value);
            }
        }

        // A viewport with no viewBox moves its content by x and y, as a clone does.
        group.Add(new XElement(Svg + "svg", group.Attribute("x"), group.Attribute("y"), copy));
        return group;
    }

    private XElement Shell(XElement element, string name, IEnumerable<XElement?>? children = null)
    {
        var copy = new XElement(Svg + name);
        foreach (XAttribute attribute in element.Attributes())
        {
            (string key, string value) = (attribute.Name.LocalName, attribute.Value.Trim());
            characters += value.Length;
            if (attribute.Name.Namespace != XNamespace.None || key is "xmlns" or "href" || value is "" or "auto"
                || (key == "id" && !idsCopied.Add(value)))
            {
                continue;
            }

            Match width = key == "style" ? StrokeWidth().Match(value) : Match.Empty;
            Check(attribute, width.Success ? "stroke-width" : key, width.Success ? width.Groups[1].Value : value);
            copy.SetAttributeValue(key, value);
        }

        XAttribute? label = element.Attribute(InkscapeLabel) ?? element.Attribute(NameAttribute);
        copy.SetAttributeValue(NameAttribute, (label ?? element.Attribute("id"))?.Value);
        copy.Add(children);
        return copy;
    }

    private void Check(XAttribute place, string key, string value)
    {
        if (SyntaxOf(key)?.IsMatch(value) == false && value is not ("inherit" or "none"))
        {
            throw Refusal(
                place,
                $"{key} cannot be {MessageFormatting.Quote(value)}. Numbers need a decimal point, and lengths one of "
                + "the units mm, cm, in, pt, pc and px");
        }
    }

    private InputException Refusal(IXmlLineInfo place, string fault) => new($"{path}:{place.LineNumber}: {fault}.");

    [GeneratedRegex($"^{Number}(mm|cm|in|pt|pc|px|%)?$", RegexOptions.NonBacktracking)]
    private static partial Regex Length();

    [GeneratedRegex($@"^{Number}([\s,]+{Number}){{3}}$", RegexOptions.NonBacktracking)]
    private static partial Regex FourNumbers();

    [GeneratedRegex($@"^({Number}[\s,]*)*$", RegexOptions.NonBacktracking)]
    private static partial Regex Pairs();

    [GeneratedRegex($@"^[Mm]([\s,MmZzLlHhVvCcSsQqTtAa]|{Number})*$", RegexOptions.NonBacktracking)]
    private static partial Regex PathData();

    [GeneratedRegex(
        $@"^((matrix|translate|scale|rotate|skewX|skewY)\s*\(\s*({Number}[\s,]*)+\)[\s,]*)*$",
        RegexOptions.NonBacktracking)]
    private static partial Regex Transforms();

    [GeneratedRegex(@"(?:^|;)\s*stroke-width\s*:\s*([^;!\s]+)")]
    private static partial Regex StrokeWidth();

    [GeneratedRegex(@"@[^;{}]*(;|\{([^{}]|\{[^{}]*\})*\})", RegexOptions.NonBacktracking)]
    private static partial Regex AtRule();
}
