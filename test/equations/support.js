/** A small equation as the editor stores it. `content` is its MathML. */
export const stored = (latex, content, display = false) =>
  `<math xmlns="http://www.w3.org/1998/Math/MathML"${display ? ' display="block"' : ''}><semantics>${content}<annotation encoding="application/x-tex">${latex}</annotation></semantics></math>`;

/** HTML with each equation as its LaTeX between dollars, or as `<math/>` if it has none. */
export const withDollars = (html) =>
  html.replace(/<math[^]*?<\/math>/g, (math) => {
    const latex = /<annotation [^>]*>([^<]*)/.exec(math)?.[1];
    const fence = /^<math[^>]*"block"/.test(math) ? '$$' : '$';
    return latex
      ? fence + latex.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&') + fence
      : '<math/>';
  });

export const SAMPLES = String.raw`x=\frac{-b\pm\sqrt{b^2-4ac}}{2a}
\sum_{i=1}^n i^2 + \int_0^1 x\,dx + \prod_k {a+b}
\lim_{x\to0} \frac{\sin x}{x} = \log_2 y + \sin(x) + \sin^2 x+\operatorname{sgn}(x)
\binom nk \left( a \middle| b \right) \left[ 0,1 \right) \left\langle u \right\rangle
\bar x \overline{xy} \hat a \widehat{abc} \vec v \overrightarrow{AB} \dot x\tilde x \ddot x
f'(x) + g''(x) + 2\frac12 + 3.14 + 10^{-3}
\max_i x_i \oint_C F \iint_D g
\mathbf{x}\mathbb{R}\mathcal{L}\mathrm{d}t\ \mathrm{kg}\boldsymbol\alpha\Gamma\mathsf{A}\mathfrak{g}\mathtt{t}
\overbrace{a+b}^{n} \overset{!}{=} \underset{a}{b}
\begin{pmatrix}a&b\\c&d\end{pmatrix}\begin{bmatrix}1&0\\0&1\end{bmatrix}
\begin{aligned}a&=b+c\\&=d\end{aligned}
|x|=\begin{cases}x&\text{if } x\ge0\\-x&\text{otherwise}\end{cases}
\sqrt[3]{x}\boxed{a}\phantom{c} \quad e\;f
{}^{14}_6C + a \ne \ldots\cdots 50\% \{a\} \infty\partial\nabla
\sum_{\substack{a\\b}} \begin{array}{lr}a&b\\c&d\end{array}
\text{größe in µm} \le \varepsilon\phi\varphi 90^\circ a\cdot b\times c \perp d \mid e < f`.split('\n');
