import assertsite from "assertsite/vite";

export default { plugins: [assertsite()] };
