"""The yardstick: Streamlit with one control and one Plotly polar chart."""

import plotly.graph_objects as go
import streamlit as st

choice = st.segmented_control("Choice", ["Left", "Right"], default="Left")
st.markdown(f"Showing {choice}")
shift = 20 * (choice == "Right")
points = go.Scatterpolar(
    r=[1] * 26, theta=[shift + 13 * i for i in range(26)], mode="markers+text", text=choice
)
st.plotly_chart(go.Figure(points), key="circle")
